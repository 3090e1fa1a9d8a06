find_package(nlohmann_json 3.10 CONFIG REQUIRED)
find_package(OpenSSL 3.0 REQUIRED COMPONENTS Crypto)

add_library(primeap_input STATIC
  assignments.cc cells.cc columns.cc form.cc item_list.cc json_object.cc
  number_cell.cc openssl_groups.cc prose.cc remarks.cc table.cc table_layout.cc
  text_source.cc triple_reader.cc)
target_link_libraries(primeap_input
  PUBLIC absl::statusor
  PRIVATE absl::strings nlohmann_json::nlohmann_json OpenSSL::Crypto
          primeap::core)
set_target_properties(primeap_input PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# The tests also run the fuzzer's entry point, on seeded mutations.
primeap_add_test(input_test
  SOURCES prose_test.cc spoiled_rows_test.cc triple_reader_fuzzer.cc
          triple_reader_test.cc
  LIBRARIES primeap_input absl::strings)
