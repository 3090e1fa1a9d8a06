target_sources(primeap_core PRIVATE
  elliptic_curve.cc factor.cc modular.cc numbers.cc small_primes.cc)

primeap_add_test(numbers_test
  SOURCES factor_test.cc modular_test.cc numbers_test.cc
  LIBRARIES primeap::core absl::str_format absl::strings)
