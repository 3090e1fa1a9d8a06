# The libFuzzer programs need Clang, and fuzzer-no-link in PRIMEAP_SANITIZE. Any
# other build only compiles them, so that warnings and lint cover them too.
if(NOT PRIMEAP_SANITIZE MATCHES fuzzer-no-link)
  add_library(fuzzers OBJECT
    certificate_fuzzer.cc list_fuzzer.cc numbers_fuzzer.cc request_fuzzer.cc)
  set_target_properties(fuzzers PROPERTIES UNITY_BUILD OFF)
  target_compile_options(fuzzers PRIVATE -O0)
  target_link_libraries(fuzzers PRIVATE primeap_server)
  return()
endif()

add_custom_target(fuzzers)

function(primeap_add_fuzzer source library)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${name} PRIVATE ${library})
  add_dependencies(fuzzers ${name})
endfunction()

primeap_add_fuzzer(certificate_fuzzer.cc primeap::core)
primeap_add_fuzzer(list_fuzzer.cc primeap_server)
primeap_add_fuzzer(numbers_fuzzer.cc primeap::core)
primeap_add_fuzzer(request_fuzzer.cc primeap_server)
primeap_add_fuzzer(
  ${PROJECT_SOURCE_DIR}/client/cli/input/claim_reader_fuzzer.cc
  primeap_input)
