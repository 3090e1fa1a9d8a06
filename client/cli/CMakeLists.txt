find_package(CLI11 CONFIG REQUIRED)

add_subdirectory(input)

add_executable(primeap
  commands/commands.cc
  commands/density.cc
  commands/generate.cc
  commands/health.cc
  commands/plan.cc
  commands/service.cc
  commands/verify.cc
  flags/arguments.cc
  flags/command_line.cc
  flags/flags.cc
  flags/parameters.cc
  output/console.cc
  output/density_figure.cc
  output/guarantees.cc
  output/output.cc
  output/result_lines.cc
  output/verdict_printer.cc
  main.cc)
target_link_libraries(primeap PRIVATE
  primeap_client primeap_server primeap_core primeap_input CLI11::CLI11
  absl::flat_hash_map absl::strings absl::str_format absl::synchronization
  Threads::Threads)
# CLI11 is slow to compile, and more so beside gRPC.
set_source_files_properties(flags/command_line.cc PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS PRIMEAP_VERSION="${PROJECT_VERSION}")
set_target_properties(primeap PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

primeap_add_test(output_test
  SOURCES output/density_figure.cc output/density_figure_test.cc
  LIBRARIES absl::str_format absl::strings)
