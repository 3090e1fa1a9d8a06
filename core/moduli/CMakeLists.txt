target_sources(primeap_core PRIVATE create.cc set_bounds.cc walk.cc)

primeap_add_test(moduli_test
  SOURCES moduli_test.cc
  LIBRARIES primeap::core absl::strings)
