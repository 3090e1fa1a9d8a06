target_sources(primeap_core PRIVATE canonical_roots.cc prime_policy.cc root.cc)

primeap_add_test(roots_test
  SOURCES root_test.cc
  LIBRARIES primeap::core absl::strings)
