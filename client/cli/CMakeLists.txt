find_package(CLI11 CONFIG REQUIRED)

add_subdirectory(formats)

add_executable(primeap
  arguments.cc command_line.cc commands.cc console.cc density.cc flags.cc
  generate.cc guarantees.cc health.cc main.cc output.cc parameters.cc plan.cc
  result_lines.cc service.cc verdict_printer.cc verify.cc)
target_link_libraries(primeap PRIVATE
  primeap_client primeap_server primeap_core primeap_formats CLI11::CLI11
  absl::flat_hash_map absl::strings absl::str_format absl::synchronization
  Threads::Threads)
# CLI11 is slow to compile, and more so beside gRPC.
set_source_files_properties(command_line.cc PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS PRIMEAP_VERSION="${PROJECT_VERSION}")
set_target_properties(primeap PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
