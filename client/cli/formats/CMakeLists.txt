find_package(nlohmann_json 3.10 CONFIG REQUIRED)

add_library(primeap_formats STATIC
  cells.cc density_figure.cc json_line.cc line_source.cc table_layout.cc
  triple_reader.cc)
target_link_libraries(primeap_formats
  PUBLIC absl::statusor
  PRIVATE absl::str_format absl::strings nlohmann_json::nlohmann_json
          primeap::core)

# The tests also run the fuzzer's entry point, on seeded mutations.
primeap_add_test(formats_test
  SOURCES density_figure_test.cc triple_reader_fuzzer.cc triple_reader_test.cc
  LIBRARIES primeap_formats absl::strings)
