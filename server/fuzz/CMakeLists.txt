# libFuzzer programs, where PRIMEAP_SANITIZE has fuzzer-no-link (it needs Clang).
# Any other build only compiles them, so that warnings and lint cover them too.
add_custom_target(fuzzers)

function(primeap_add_fuzzer source library)
  cmake_path(GET source STEM name)
  if(PRIMEAP_SANITIZE MATCHES fuzzer-no-link)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${source})
    target_compile_options(${name} PRIVATE -O0)
  endif()
  target_link_libraries(${name} PRIVATE ${library})
  add_dependencies(fuzzers ${name})
endfunction()

primeap_add_fuzzer(numbers_fuzzer.cc primeap::core)
primeap_add_fuzzer(request_fuzzer.cc primeap_server)
primeap_add_fuzzer(
  ${PROJECT_SOURCE_DIR}/client/cli/formats/triple_reader_fuzzer.cc
  primeap_formats)
