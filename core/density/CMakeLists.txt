target_sources(primeap_core PRIVATE
  density.cc progression_sampler.cc progression_sieve.cc)

primeap_add_test(density_test
  SOURCES density_test.cc
  LIBRARIES primeap::core)
