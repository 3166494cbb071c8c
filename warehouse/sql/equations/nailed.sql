-- Face-fixed hangers on a timber header. Forces in N, lengths in mm.
--
-- A macro here is one failure mode, and its parameters are symbols of design.symbols. Its comment begins with the
-- mode's name and, in brackets, the kind of failure, which decides the partial factors. Its body is shown to the
-- user as the formula. A body of the form CASE WHEN ... THEN ... END holds only under that condition.

-- Joist nails (timber): downward load; the seat counts as two nails.
CREATE MACRO equation.joist_down(n_J, F_v_J) AS
    (n_J + 2) * F_v_J;

-- Joist nails (timber): downward load where the seat counts as another number of nails.
CREATE MACRO equation.joist_and_seat(n_J, n_seat, F_v_J) AS
    (n_J + n_seat) * F_v_J;

-- Joist nails (timber): all of them in shear.
CREATE MACRO equation.joist_nails(n_J, F_v_J) AS
    n_J * F_v_J;

-- Joist nails (timber): one of them in shear, where the ETA states how many count.
CREATE MACRO equation.one_joist_nail(F_v_J) AS
    F_v_J;

-- Joist nails (timber): n_J,eff, their number rounded down to pairs, in shear.
CREATE MACRO equation.joist_nail_pairs(n_J, F_v_J) AS
    floor(n_J / 2) * 2 * F_v_J;

-- Joist nails (timber): downward load where the ETA states their effective number.
CREATE MACRO equation.joist_down_effective(n_Jef1, F_v_J) AS
    n_Jef1 * F_v_J;

-- Joist nails (timber): upward load where the ETA states their effective number.
CREATE MACRO equation.joist_up_effective(n_Jef2, F_v_J) AS
    n_Jef2 * F_v_J;

-- Header nails (timber): shear and withdrawal under downward load.
CREATE MACRO equation.header_down(n_H, F_v_H, k_H1, F_ax_H) AS
    1 / sqrt((1 / (n_H * F_v_H))^2 + (1 / (k_H1 * F_ax_H))^2);

-- Header nails (timber): shear and withdrawal under upward load.
CREATE MACRO equation.header_up(n_H, F_v_H, k_H2, F_ax_H) AS
    equation.header_down(n_H, F_v_H, k_H2, F_ax_H);

-- Header nails (timber): all of them in shear.
CREATE MACRO equation.header_nails(n_H, F_v_H) AS
    n_H * F_v_H;

-- Header nails (timber): withdrawal of those that a load along the joist reaches.
CREATE MACRO equation.header_axial(n_Hb, F_ax_H) AS
    n_Hb * F_ax_H;

-- Splitting (timber): of the joist, at its top nail, under upward load.
CREATE MACRO equation.splitting(B, h_e, h) AS
    CASE WHEN h_e < h THEN B * sqrt(h_e / (1 - h_e / h)) END;

-- Joist nails (timber): lateral load.
CREATE MACRO equation.joist_lateral(n_J, F_v_J, F_ax_J, e_J0, e_J90, B) AS
    n_J * F_v_J / sqrt((2 * sqrt(e_J0^2 + e_J90^2) / B)^2 + (F_v_J / F_ax_J)^2);

-- Joist nails (timber): lateral load that is taken to act at least k_e times the hanger's height above them.
CREATE MACRO equation.joist_lateral_least_e(n_J, F_v_J, F_ax_J, e_J0, e_J90, k_e, height, B) AS
    equation.joist_lateral(n_J, F_v_J, F_ax_J, e_J0, greatest(e_J90, k_e * height), B);

-- Header nails (timber): lateral load, by the tabulated dimensions e_1 and e_2.
CREATE MACRO equation.header_lateral(F_v_H, n_H, e_H, e_1, e_2) AS
    F_v_H / sqrt((1 / n_H + e_H / e_1)^2 + (e_H / e_2)^2);

-- Header nails (timber): lateral load, by the polar moment of the whole nail group.
CREATE MACRO equation.header_lateral_polar(F_v_H, n_H, e_H, I_pH, H_star, W_star) AS
    equation.header_lateral(F_v_H, n_H, e_H, 2 * I_pH / H_star, 2 * I_pH / W_star);

-- Header nails (timber): lateral load on the compressed flange alone.
CREATE MACRO equation.flange_lateral(n_H, F_v_H, e_H, y_max, I_pfl) AS
    n_H / 2 * F_v_H / (1 + n_H * e_H * y_max / (2 * I_pfl));

-- Header nails (timber): lateral load on the compressed flange, helped by the other through the joist's nails.
CREATE MACRO equation.both_flanges_lateral(n_H, F_v_H, e_H, y_max, I_pfl, n_J, F_ax_J) AS
    equation.flange_lateral(n_H, F_v_H, e_H, y_max, I_pfl) + n_J / 2 * F_ax_J;

-- Nails (timber): lateral load on a hanger in two pieces.
CREATE MACRO equation.two_piece_lateral(n_H, F_v_H, n_J, F_ax_H, blank) AS
    (n_H * F_v_H + n_J * F_ax_H) / 2 * (1.636 - 22 / 9000 * blank) * 0.65;

-- Nails (timber): the same with the withdrawal of the joist's nails, which the equation's n_J suggests.
CREATE MACRO equation.two_piece_lateral_joist(n_H, F_v_H, n_J, F_ax_J, blank) AS
    equation.two_piece_lateral(n_H, F_v_H, n_J, F_ax_J, blank);

-- Skewed joist nails (timber): in shear, reduced by k_J,ef.
CREATE MACRO equation.skewed_nails(n_J, k_Jef, F_v_J) AS
    n_J * k_Jef * F_v_J;

-- Seat and joist nails (timber): bearing on the seat, with k_ef held at 0.8 below a width of 100 mm.
CREATE MACRO equation.seat_and_skewed_nails(B, seat, k_c90, f_c90k_J, n_J, k_Jef, F_v_J) AS
    (1 - 0.002 * greatest(B, 100)) * B * seat * k_c90 * f_c90k_J + equation.skewed_nails(n_J, k_Jef, F_v_J);
