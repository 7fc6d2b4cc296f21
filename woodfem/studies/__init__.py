"""Many runs of one model: grids, Monte Carlo, suites of motions and fragility."""
