find_package(OpenSSL REQUIRED COMPONENTS Crypto)

add_library(primeap_client STATIC
  channel.cc client.cc connection.cc credentials.cc distinct.cc messages.cc
  retrier.cc seed.cc target.cc)
add_library(primeap::client ALIAS primeap_client)
set_target_properties(primeap_client PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_features(primeap_client PUBLIC cxx_std_20)
target_include_directories(primeap_client PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(primeap_client
  PUBLIC primeap_proto absl::status absl::statusor absl::time Boost::headers
         ${PRIMEAP_GMP_LIBRARY}
  PRIVATE absl::cleanup absl::flat_hash_set absl::strings OpenSSL::Crypto)

add_subdirectory(cli)

if(NOT PRIMEAP_BUILD_TESTS)
  return()
endif()

add_subdirectory(examples)

primeap_add_test(primeap_client_test SOURCES client_test.cc
                 LIBRARIES primeap_client primeap_server primeap_core)

# Debian's packages are for Debian's Python, whichever comes first on PATH.
find_program(PRIMEAP_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(suite cli/density cli/edges cli/generate cli/usage cli/verify faults
              targets tls python/client python/package examples/examples
              tests/release/release)
  add_test(NAME client/${suite}
           COMMAND ${PRIMEAP_PYTHON} -B -m pytest -q ${suite}_test.py
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(client/${suite} PROPERTIES TIMEOUT 600
    ENVIRONMENT PRIMEAP_TEST_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
