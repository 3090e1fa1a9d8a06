find_package(CLI11 CONFIG REQUIRED)

add_subdirectory(input)

add_executable(primeap
  commands/density.cc
  commands/generate.cc
  commands/health.cc
  commands/list.cc
  commands/root.cc
  commands/service.cc
  commands/verify.cc
  commands/verify_calls.cc
  flags/arguments.cc
  flags/command_line.cc
  flags/help.cc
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
  SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(primeap PRIVATE PRIMEAP_VERSION="${PROJECT_VERSION}")
set_target_properties(primeap PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# The program writes its own man pages and completion, so it must run here.
if(NOT CMAKE_CROSSCOMPILING)
  set(manuals ${PROJECT_BINARY_DIR}/manuals)
  add_custom_command(TARGET primeap POST_BUILD
                     COMMAND primeap --write-manuals ${manuals})
  install(DIRECTORY ${manuals}/man1 TYPE MAN)
  install(DIRECTORY ${manuals}/completions
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion)
endif()

primeap_add_test(output_test
  SOURCES output/density_figure.cc output/density_figure_test.cc
          output/guarantees.cc output/guarantees_test.cc
  LIBRARIES primeap_core primeap_proto absl::str_format absl::strings)
