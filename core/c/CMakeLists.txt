# libprimeap.so: the core behind the C interface of <primeap/primeap.h>.
add_library(primeap_c SHARED
  context.cc describe.cc fork_gate.cc generate.cc list.cc one_number.cc
  table.cc verify.cc)
add_library(primeap::c ALIAS primeap_c)
target_include_directories(primeap_c PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_definitions(primeap_c PRIVATE PRIMEAP_VERSION="${PROJECT_VERSION}")
target_link_libraries(primeap_c PRIVATE
  primeap::core absl::function_ref absl::str_format absl::strings
  ${PRIMEAP_MPFR_LIBRARY} Threads::Threads)
# It is never unloaded, as its caches last for the process and for its threads.
target_link_options(primeap_c PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
  LINKER:--as-needed LINKER:-z,nodelete)
# SOVERSION changes only if a program would break, which must not happen.
set_target_properties(primeap_c PROPERTIES
  OUTPUT_NAME primeap VERSION ${PROJECT_VERSION} SOVERSION 0
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

primeap_add_test(guest_test SOURCES guest_test.cc
                 LIBRARIES primeap::c primeap::core)
if(PRIMEAP_BUILD_TESTS)
  add_executable(c_test primeap_test.c)
  target_link_libraries(c_test PRIVATE primeap::c Threads::Threads)
  target_compile_options(c_test PRIVATE -pedantic)
  # The sanitizers' C++ parts come only with the C++ linker.
  set_target_properties(c_test PROPERTIES
    C_STANDARD 99 C_EXTENSIONS OFF LINKER_LANGUAGE CXX
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  foreach(name Triples Tables Errors Lists OneNumber Moduli Verify Cancel Threads
               Fork)
    add_test(NAME CInterfaceTest.${name} COMMAND c_test ${name})
    set_tests_properties(CInterfaceTest.${name} PROPERTIES TIMEOUT 300)
  endforeach()
endif()
