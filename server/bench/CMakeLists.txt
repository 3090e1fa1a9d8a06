find_package(CLI11 CONFIG REQUIRED)

add_library(primeap_load STATIC load.cc)
target_link_libraries(primeap_load PUBLIC
  primeap_proto primeap_health_proto absl::str_format absl::synchronization)

add_executable(primeap-load load_main.cc)
target_link_libraries(primeap-load PRIVATE
  primeap_load primeap_server CLI11::CLI11)

add_executable(primeap-server-bench
  fairness.cc memory.cc server_bench.cc speed.cc)
target_link_libraries(primeap-server-bench PRIVATE
  primeap_load primeap_scheduler primeap_server_testing)

# Only load.cc is on the timed path, and CLI11 takes long to optimise fully.
target_compile_options(primeap-load PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(primeap-server-bench PRIVATE $<$<CONFIG:Release>:-O1>)
