-- Hangers bolted to concrete or steel. nailed.sql explains the form of this file.

-- Plate bearing (steel): of the bolts on the flanges.
CREATE MACRO equation.plate_bearing(n_bolt, f_u, d_bolt, t) AS
    n_bolt * f_u * d_bolt * t;

-- Bolts (mixed): one bolt in shear, up to the ETA's cap, which grows with the steel's thickness beyond 2 mm.
CREATE MACRO equation.one_bolt(R_bolt, R_cap, t) AS
    least(R_bolt, R_cap * greatest(t / 2, 1));

-- Bolts (mixed): all of them in shear.
CREATE MACRO equation.bolts(n_bolt, R_bolt, R_cap, t) AS
    n_bolt * equation.one_bolt(R_bolt, R_cap, t);

-- Bolts (mixed): their effective number in shear.
CREATE MACRO equation.bolts_effective(n_efb, R_bolt, R_cap, t) AS
    equation.bolts(n_efb, R_bolt, R_cap, t);

-- Joist nails (timber): upward load that turns a hanger about its two bolts.
CREATE MACRO equation.joist_up_two_bolts(F_v_J, n_J, e_J0, e_centerx, I_pnail) AS
    F_v_J / sqrt((1 / n_J)^2 + (2 / 3 * e_J0 * e_centerx / I_pnail)^2);

-- Bolts (mixed): one bolt under lateral load, which has a cap of its own.
CREATE MACRO equation.one_bolt_lateral(R_bolt, R_cap_lat, t) AS
    equation.one_bolt(R_bolt, R_cap_lat, t);

-- Bolt and joist nails (mixed): lateral load near two bolts. The ETA's fraction is multiplied through by
-- F_ax_J^2 / 2. Where the root is not real, the load is too far from the bolts for this mode.
CREATE MACRO equation.two_bolts_lateral_near(R_bolt, R_cap_lat, t, n_J, F_ax_J, F_v_J, e_H, B) AS
    design.larger_root(
        1 + (e_H * F_ax_J / (B * F_v_J))^2,
        equation.one_bolt_lateral(R_bolt, R_cap_lat, t),
        equation.one_bolt_lateral(R_bolt, R_cap_lat, t)^2 - (n_J * F_ax_J / 2)^2
    );

-- Joist nails (timber): lateral load far from two bolts.
CREATE MACRO equation.two_bolts_lateral_far(B, n_J, F_v_J, e_H) AS
    B * n_J * F_v_J / (2 * e_H);

-- Bolts (mixed): lateral load that acts at the level of two bolts.
CREATE MACRO equation.two_bolts_lateral_level(R_bolt, R_cap_lat, t, e_H) AS
    CASE WHEN e_H = 0 THEN equation.one_bolt_lateral(R_bolt, R_cap_lat, t) END;

-- Bolts (mixed): lateral load on four bolts.
CREATE MACRO equation.four_bolts_lateral(a_bolt, e_H, R_bolt, R_cap_lat, t) AS
    a_bolt / (e_H + a_bolt / 2) * equation.one_bolt_lateral(R_bolt, R_cap_lat, t);

-- Bolts (mixed): lateral load that acts between four bolts.
CREATE MACRO equation.four_bolts_lateral_between(a_bolt, e_H, R_bolt, R_cap_lat, t) AS
    CASE WHEN e_H <= a_bolt / 2 THEN equation.four_bolts_lateral(a_bolt, e_H, R_bolt, R_cap_lat, t) END;

-- Bolts and joist nails (mixed): lateral load on four bolts, helped by the joist's nails in withdrawal.
CREATE MACRO equation.four_bolts_and_nails_lateral(a_bolt, e_H, R_bolt, R_cap_lat, t, n_J, F_ax_J) AS
    equation.four_bolts_lateral(a_bolt, e_H, R_bolt, R_cap_lat, t) + n_J / 2 * F_ax_J;

-- Bolts (mixed): lateral load that acts between the outer of six bolts.
CREATE MACRO equation.six_bolts_lateral(a_bolt, e_H, R_bolt, R_cap_lat, t) AS
    CASE WHEN e_H <= a_bolt / 2 THEN equation.one_bolt_lateral(R_bolt, R_cap_lat, t) / (1 / 3 + e_H / a_bolt) END;

-- Flanges at the bolts (mixed): load along the joist.
CREATE MACRO equation.bolts_axial(R_ax_bolt, n_bolt) AS
    R_ax_bolt * n_bolt;

-- Seat and joist nails (timber): the nails in shear and the bottom plate in bending.
CREATE MACRO equation.seat_plate_and_nails(n_J, F_v_J, f_u, B, t, k_c90, f_c90k_J) AS
    n_J * F_v_J + 4 * sqrt(f_u * B * t^2 / 4 * B * k_c90 * f_c90k_J);

-- Net section (mixed): tension beside the bolt holes, 0.9 A_net f_u of EN 1993-1-1, 6.2.3.
CREATE MACRO equation.net_section(e_edge, d_0, t_cor, f_u) AS
    0.9 * 2 * (2 * e_edge - d_0 + 60) * t_cor * f_u;

-- Plate bearing (mixed): as the designer has calculated it by EN 1993.
CREATE MACRO equation.plate_bearing_given(F_vsp) AS
    F_vsp;

-- Anchor group (mixed): as the designer has calculated it.
CREATE MACRO equation.anchor_group(F_anchor) AS
    F_anchor;

-- Shear on each bolt (force): under the load F.
CREATE MACRO equation.bolt_shear_force(F, n_bolt) AS
    F / n_bolt;

-- Shear on each bolt (force): under the load F, shared by their effective number.
CREATE MACRO equation.effective_bolt_shear_force(F, n_efb) AS
    F / n_efb;

-- Tension in each outer bolt (force): under the load F; the upper two for downward load, the lower two for upward.
CREATE MACRO equation.bolt_tension_force(F, e_J0, z_max) AS
    F * e_J0 / (2 * z_max);
