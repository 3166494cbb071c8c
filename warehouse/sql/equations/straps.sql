-- Strap hangers. These modes are per flange, while the nail counts are for the whole hanger: the counts are halved
-- here, and a profile doubles the result. nailed.sql explains the form of this file.

-- Skew nails (timber): what the skew nails of one flange carry straight into the header.
CREATE MACRO equation.strap_skew_nails(n_J, F_v_J) AS
    n_J / 2 * F_v_J / 3;

-- Joist bearing (timber): on the seat.
CREATE MACRO equation.strap_bearing(B_eff, B, k_c90, f_c90k_J) AS
    B_eff * B * k_c90 * f_c90k_J / 2;

-- Joist bearing (timber): on the seat, with skew nails.
CREATE MACRO equation.strap_bearing_skew(B_eff, B, k_c90, f_c90k_J, n_J, F_v_J) AS
    equation.strap_bearing(B_eff, B, k_c90, f_c90k_J) + equation.strap_skew_nails(n_J, F_v_J);

-- Steel tension (steel): in the lower part of the hanger.
CREATE MACRO equation.strap_tension(S, t, f_u, d) AS
    S * t * f_u / d;

-- Steel tension (mixed): in the lower part of the hanger, with skew nails.
CREATE MACRO equation.strap_tension_skew(S, t, f_u, d, n_J, F_v_J) AS
    equation.strap_tension(S, t, f_u, d) + equation.strap_skew_nails(n_J, F_v_J);

-- Header nails in shear (timber): face fix.
CREATE MACRO equation.strap_shear(n_face, F_v_H) AS
    n_face / 2 * F_v_H;

-- Header nails in shear (timber): face fix, with skew nails.
CREATE MACRO equation.strap_shear_skew(n_face, F_v_H, n_J, F_v_J) AS
    equation.strap_shear(n_face, F_v_H) + equation.strap_skew_nails(n_J, F_v_J);

-- Header nails in withdrawal (timber): face fix.
CREATE MACRO equation.strap_withdrawal(F_ax_H, arm, n_eff, e) AS
    F_ax_H * arm * n_eff / e;

-- Header nails in withdrawal (timber): face fix, with skew nails.
CREATE MACRO equation.strap_withdrawal_skew(F_ax_H, arm, n_eff, e, n_J, F_v_J) AS
    equation.strap_withdrawal(F_ax_H, arm, n_eff, e) + equation.strap_skew_nails(n_J, F_v_J);

-- Header nails (timber): face fix with ring shank nails, whose shear and withdrawal add as squares.
CREATE MACRO equation.strap_ring_shank(n_face, F_v_H, F_ax_H, arm, n_eff, e) AS
    1 / sqrt((1 / equation.strap_shear(n_face, F_v_H))^2 + (1 / equation.strap_withdrawal(F_ax_H, arm, n_eff, e))^2);

-- Header nails (timber): face fix with ring shank nails and skew nails.
CREATE MACRO equation.strap_ring_shank_skew(n_face, F_v_H, F_ax_H, arm, n_eff, e, n_J, F_v_J) AS
    equation.strap_ring_shank(n_face, F_v_H, F_ax_H, arm, n_eff, e) + equation.strap_skew_nails(n_J, F_v_J);

-- Header wrap-over (timber): k_ef (F_c + F_r), from contact at the corner and the rope effect, and the face nails.
CREATE MACRO equation.strap_wrap_over(k_ef, t, f_u, f_c90k_H, l, l_eff, n_top, F_v_H, C_hor, n_face) AS
    k_ef * (t * sqrt(f_u * f_c90k_H * l * l_eff / 3) + n_top / 2 * F_v_H - f_u * l * t^2 / (6 * C_hor))
    + equation.strap_shear(n_face, F_v_H);

-- Header wrap-over (timber): with skew nails.
CREATE MACRO equation.strap_wrap_over_skew(
    k_ef, t, f_u, f_c90k_H, l, l_eff, n_top, F_v_H, C_hor, n_face, n_J, F_v_J
) AS
    equation.strap_wrap_over(k_ef, t, f_u, f_c90k_H, l, l_eff, n_top, F_v_H, C_hor, n_face)
    + equation.strap_skew_nails(n_J, F_v_J);
