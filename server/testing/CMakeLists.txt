add_library(primeap_server_testing STATIC
  certificates.cc process.cc scratch_directory.cc server_process.cc)
target_compile_definitions(primeap_server_testing PRIVATE
  PRIMEAP_SERVER_BINARY="$<TARGET_FILE:primeap-server>")
target_compile_options(primeap_server_testing PRIVATE -O0)
add_dependencies(primeap_server_testing primeap-server)
