-- Bounds on the nail geometry that only the drawings show. Lengths in mm.
--
-- They rest on one premise: the holes form one vertical row in each side and at most two in each flange, and those of
-- a row are at least the pitch s apart. Partial nailing fills one row.
-- A group of nails is then never more compact than when it is packed at that pitch.

-- The pitch that is assumed: the least spacing of 4 mm nails in a steel plate, 0.7 × 5d by EN 1995-1-1, 8.3.1.4.
CREATE MACRO design.least_pitch() AS
    14;

-- The least distance of a group's centre from its first nail, with k nails in each row.
CREATE MACRO design.packed_offset(k, s) AS
    if(k < 1, 0, s * (k - 1) / 2);

-- The least polar moment of k nails in a row, about their centre.
CREATE MACRO design.packed_moment(k, s) AS
    if(k < 1, 0, s^2 * (k^3 - k) / 12);

-- Of k nails in one row, the distance of the farthest from their centre at which it is greatest against their moment.
CREATE MACRO design.worst_outlier(k, s) AS
    if(k > 1 AND s > 0, (k - 1) * s * sqrt(greatest(0.25, (k - 2) / 12)), NULL);

-- The least pitch that can give a flange its printed polar moment, up to 20 mm. The flange has k_1 holes next to the
-- bend and k_2 in a second row, which has the same pitch, is at most 25 mm away and does not reach beyond the first.
CREATE MACRO design.pitch_from_moment(I_pfl, k_1, k_2) AS
    if(k_2 BETWEEN 1 AND k_1 AND I_pfl > 0, least(20, sqrt(
        greatest(I_pfl - k_1 * k_2 / (k_1 + k_2) * 25^2, 0)
        / (design.packed_moment(k_1, 1) + design.packed_moment(k_2, 1) + k_1 * k_2 / (k_1 + k_2) * (k_1 - k_2)^2 / 4)
    )), NULL);

-- The greatest distance of a load at height a from a centre that lies between two heights.
CREATE MACRO design.farthest(a, low, high) AS
    abs(a - (low + high) / 2) + abs(high - low) / 2;

-- The least length of flange that takes k bolts in a row: 1.2 d from each end and 2.2 d apart, EN 1993-1-8, Table 3.3.
CREATE MACRO design.bolt_row(k, d) AS
    (2.2 * k + 0.2) * d;
