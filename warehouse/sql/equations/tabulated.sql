-- Capacities that an ETA prints as numbers. Where a table has a value, it takes the place of the equations.
-- nailed.sql explains the form of this file.

-- Tabulated value (table): reduced by K_dens in timber lighter than the table's.
CREATE MACRO equation.tabulated(R_table, rho, rho_table) AS
    R_table * least(1, (rho / rho_table)^2);

-- Tabulated value (table): for a bolted hanger.
CREATE MACRO equation.tabulated_bolted(R_table, rho, rho_table, n_bolt, n_bolt_table) AS
    CASE WHEN n_bolt >= n_bolt_table THEN equation.tabulated(R_table, rho, rho_table) END;

-- Tabulated value for the load duration (duration): it includes k_mod, and so limits the design value only.
CREATE MACRO equation.tabulated_for_duration(R_duration, rho, rho_table) AS
    equation.tabulated(R_duration, rho, rho_table);

-- Tabulated value (table): as printed, for timber at least as dense as the table's.
CREATE MACRO equation.printed(R_table, rho, rho_table) AS
    CASE WHEN rho >= rho_table THEN R_table END;

-- Tabulated value for the load duration (duration): as printed, with k_mod.
CREATE MACRO equation.printed_for_duration(R_duration, rho, rho_table) AS
    equation.printed(R_duration, rho, rho_table);

-- Fire R30 (fire): after 30 minutes of fire.
CREATE MACRO equation.fire(R_fire) AS
    R_fire;
