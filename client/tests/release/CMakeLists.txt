# release_test.py runs these.
add_executable(released_c 0.2.0/program.c)
target_link_libraries(released_c PRIVATE primeap::c)
if(PRIMEAP_SANITIZE)  # The sanitizers' C++ parts come only with the C++ linker.
  set_target_properties(released_c PROPERTIES LINKER_LANGUAGE CXX)
endif()

add_executable(released_cpp 0.2.0/program.cc)
target_link_libraries(released_cpp PRIVATE primeap::core primeap::client)
target_compile_options(released_cpp PRIVATE -O0)

set_target_properties(released_c released_cpp PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
