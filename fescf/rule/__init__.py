"""The formulas of IACS UR M53, one pure function each. Clause numbers follow the IRS 2012 text."""
