-- What the ETAs leave to the Eurocodes: the anchors and the header. nailed.sql explains the form of this file.

-- Bolts (mixed): all of them in shear, at the characteristic capacity that the designer has set.
CREATE MACRO equation.bolts_in_shear(R_bolt_set, n_shear) AS
    n_shear * R_bolt_set;

-- Anchors in shear (design): the load under which each has its design resistance.
CREATE MACRO equation.anchors_in_shear(V_Rd, n_shear) AS
    n_shear * V_Rd;

-- Anchors in tension (design): the load under which the outer two have their design resistance.
CREATE MACRO equation.anchors_in_tension(N_Rd, e_J0, z_max) AS
    2 * z_max * N_Rd / e_J0;

-- Anchors in shear and tension (design): in concrete. The exponent 1.5 is on the safe side for every failure mode.
CREATE MACRO equation.anchors_in_concrete(V_Rd, n_shear, N_Rd, e_J0, z_max) AS
    1 / ((1 / (n_shear * V_Rd))^1.5 + (e_J0 / (2 * z_max * N_Rd))^1.5)^(2 / 3);

-- Bolts in shear and tension (design): in steel.
CREATE MACRO equation.bolts_in_steel(V_Rd, n_shear, N_Rd, e_J0, z_max) AS
    1 / (1 / (n_shear * V_Rd) + e_J0 / (2 * z_max * 1.4 * N_Rd));

-- Splitting of the header (header): (8.4) under downward load. The loaded edge is the header's underside, and the
-- share k_v of the load is the greater of the shear forces beside the hanger.
CREATE MACRO equation.header_splitting_down(b_H, h_H, z_seat, z_top, k_v) AS
    CASE WHEN z_seat + z_top > 0 AND z_seat + z_top < h_H THEN
    14 * b_H * sqrt((z_seat + z_top) / (1 - (z_seat + z_top) / h_H)) / k_v END;

-- Splitting of the header (header): (8.4) under upward load. The loaded edge is the header's top.
CREATE MACRO equation.header_splitting_up(b_H, h_H, z_head, z_low, k_v) AS
    CASE WHEN z_head > z_low AND z_head - z_low < h_H THEN
    14 * b_H * sqrt((z_head - z_low) / (1 - (z_head - z_low) / h_H)) / k_v END;
