find_package(nlohmann_json 3.10 CONFIG REQUIRED)

add_library(primeap_input STATIC
  cells.cc json_line.cc line_source.cc table_layout.cc
  triple_reader.cc)
target_link_libraries(primeap_input
  PUBLIC absl::statusor
  PRIVATE absl::str_format absl::strings nlohmann_json::nlohmann_json
          primeap::core)

# The tests also run the fuzzer's entry point, on seeded mutations.
primeap_add_test(input_test
  SOURCES triple_reader_fuzzer.cc triple_reader_test.cc
  LIBRARIES primeap_input absl::strings)
