find_package(OpenSSL 3.0 REQUIRED COMPONENTS Crypto)

add_library(primeap_input STATIC
  brackets.cc cells.cc claim_reader.cc labels.cc number_cell.cc
  openssl_groups.cc prose.cc record.cc table.cc text_source.cc)
target_link_libraries(primeap_input
  PUBLIC absl::statusor primeap::core primeap_proto
  PRIVATE absl::strings OpenSSL::Crypto)
set_target_properties(primeap_input PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# The tests also run the fuzzer's entry point, on seeded mutations.
primeap_add_test(input_test
  SOURCES claim_reader_fuzzer.cc claim_reader_test.cc prose_test.cc
          spoiled_rows_test.cc
  LIBRARIES primeap_input absl::strings)
