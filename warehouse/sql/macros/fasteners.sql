-- Fasteners: their names, and nails through a steel plate by EN 1995-1-1. Forces in N, lengths in mm.

-- The parts of a fastener's name, each empty where the name lacks it: CNA4.0x50, 3,75 x 30 ST.
CREATE MACRO design.name_parts(fastener) AS
    regexp_extract(
        upper(replace(fastener, ',', '.')),
        '(CNA)?\s*(\d+(?:\.\d+)?)\s*[X×]\s*(\d+)\s*(ARS|SS|ST|SCREW)?',
        ['brand', 'd', 'l', 'shank']
    );

-- The shank of a fastener: ARS (threaded), SS (smooth), ST (square twist) or screw. The usual one, if none is named.
CREATE MACRO design.shank(named, d, l) AS
    CASE
        WHEN named = 'SCREW' OR (named = '' AND d >= 5) THEN 'screw'
        WHEN named <> '' THEN named
        WHEN d <> 3.75 THEN 'ARS'
        WHEN l <= 32 THEN 'ST'
        ELSE 'SS'
    END;

-- A fastener's name as the ETAs' tables have it: 4.0x50 ARS.
CREATE MACRO design.fastener_name(d, l, shank) AS
    d::DOUBLE || 'x' || l::INTEGER || ' ' || shank;

-- The thickness d of a nail for EN 1995-1-1. For a square nail it is the side: 3.4 mm for the 3.75 mm square twist.
CREATE MACRO design.nail_thickness(d, shank) AS
    if(shank = 'ST', d * 3.4 / 3.75, d);

-- Embedment strength f_h,k without predrilling: EN 1995-1-1, (8.15).
CREATE MACRO design.embedment_strength(rho, d) AS
    0.082 * rho * d^(-0.3);

-- Yield moment M_y,Rk of a nail of wire with f_u = 600 MPa: EN 1995-1-1, (8.14).
CREATE MACRO design.yield_moment(d, shank) AS
    if(shank = 'ST', 0.45, 0.3) * 600 * d^2.6;

-- Withdrawal strength f_ax,k: EN 1995-1-1, (8.25), if smooth; if threaded, the least that ETA-08/0184 allows.
CREATE MACRO design.withdrawal_strength(rho, shank) AS
    if(shank = 'ARS', 50e-6, 20e-6) * rho^2;

-- The length that resists withdrawal. A thread is taken to be 10 mm shorter than the nail and at most 55 mm long.
CREATE MACRO design.grip(l, t_1, shank) AS
    if(shank = 'ARS', least(t_1, l - 10, 55), t_1);

-- Withdrawal capacity F_ax,Rk, reduced for a short penetration t_1: EN 1995-1-1, (8.23), (8.24) and 8.3.2(7).
CREATE MACRO design.nail_withdrawal(f_ax, d, grip, t_1, shank) AS
    f_ax * d * grip * greatest(0, least(1, if(shank = 'ARS', t_1 / (2 * d) - 3, t_1 / (4 * d) - 2)));

-- A mode with the rope effect added: F_ax,Rk / 4, up to the share that EN 1995-1-1, 8.2.2(2), allows.
CREATE MACRO design.with_rope(mode_n, F_ax, share) AS
    mode_n + least(F_ax / 4, share * mode_n);

-- The share of a mode that the rope effect may add: EN 1995-1-1, 8.2.2(2).
CREATE MACRO design.rope_share(shank) AS
    CASE shank WHEN 'SS' THEN 0.15 WHEN 'ST' THEN 0.25 ELSE 0.5 END;

-- Lateral capacity F_v,Rk through a thin plate: EN 1995-1-1, (8.9).
CREATE MACRO design.thin_plate(f_h, t_1, d, M_y, F_ax, share) AS
    least(0.4 * f_h * t_1 * d, design.with_rope(1.15 * sqrt(2 * M_y * f_h * d), F_ax, share));

-- Lateral capacity F_v,Rk through a thick plate: EN 1995-1-1, (8.10).
CREATE MACRO design.thick_plate(f_h, t_1, d, M_y, F_ax, share) AS
    least(
        f_h * t_1 * d,
        design.with_rope(
            least(f_h * t_1 * d * (sqrt(2 + 4 * M_y / (f_h * d * t_1^2)) - 1), 2.3 * sqrt(M_y * f_h * d)), F_ax, share
        )
    );

-- How thick a plate counts: 0 up to half the nail's thickness, 1 from the whole: EN 1995-1-1, 8.2.3(1).
CREATE MACRO design.plate_thickness_share(t, d) AS
    greatest(0, least(1, 2 * t / d - 1));

-- A fastener from the parts of its name.
CREATE MACRO design.nail(part) AS
    {
        d: try_cast(part.d AS DOUBLE),
        l: try_cast(part.l AS DOUBLE),
        shank: design.shank(part.shank, try_cast(part.d AS DOUBLE), try_cast(part.l AS DOUBLE)),
        brand: part.brand
    };

-- Whether a list of design.hangers.fasteners allows a fastener. Without a list, any is allowed.
CREATE MACRO design.allows(allowed, nail) AS
    allowed IS NULL OR len(list_filter(
        allowed, lambda f: f.shank = nail.shank AND nail.d BETWEEN f.d_min AND f.d_max AND nail.l BETWEEN floor(f.l_min) AND ceil(f.l_max)
    )) > 0;
