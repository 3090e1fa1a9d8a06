target_sources(primeap_core PRIVATE numbers.cc)

primeap_add_test(numbers_test
  SOURCES numbers_test.cc
  LIBRARIES primeap::core absl::str_format absl::strings)
