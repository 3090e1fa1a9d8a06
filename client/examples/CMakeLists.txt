add_executable(with_client with_client.cc)
target_link_libraries(with_client PRIVATE primeap::client)

add_executable(with_core with_core.cc)
target_link_libraries(with_core PRIVATE primeap::core)

add_executable(with_c with_c.c)
target_link_libraries(with_c PRIVATE primeap::c)
if(PRIMEAP_SANITIZE)  # The sanitizers' C++ parts come only with the C++ linker.
  set_target_properties(with_c PROPERTIES LINKER_LANGUAGE CXX)
endif()

set_target_properties(with_client with_core with_c PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
