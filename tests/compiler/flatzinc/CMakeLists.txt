viewc_test(flatzinc viewc_compiler)
