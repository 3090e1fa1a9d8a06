add_executable(with_client with_client.cc)
target_link_libraries(with_client PRIVATE primeap::client)

add_executable(with_core with_core.cc)
target_link_libraries(with_core PRIVATE primeap::core)

set_target_properties(with_client with_core PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
