target_sources(primeap_core PRIVATE
  arithmetic.cc borrowed_search.cc columns.cc
  extras.cc generator.cc primality.cc
  progressions.cc results.cc root_of_unity.cc screen.cc search.cc)

primeap_add_test(search_test
  SOURCES extras_test.cc generator_test.cc primality_test.cc
          search_test.cc stream_format_test.cc
  LIBRARIES primeap::core absl::strings OpenSSL::Crypto)
