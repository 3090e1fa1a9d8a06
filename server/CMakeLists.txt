add_subdirectory(scheduler)

find_package(ZLIB REQUIRED)
add_library(primeap_server STATIC
  convert/from_proto.cc
  convert/to_proto.cc
  methods/density_run.cc
  methods/generation.cc
  methods/listing.cc
  methods/methods.cc
  methods/plan_cache.cc
  methods/verification.cc
  rpc/call.cc
  rpc/event_loop.cc
  rpc/listener.cc
  rpc/request.cc
  rpc/server.cc
  rpc/service.cc)
target_link_libraries(primeap_server
  PUBLIC primeap::core primeap_proto primeap_scheduler
  PRIVATE absl::strings ZLIB::ZLIB)

set_target_properties(primeap_server PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

add_subdirectory(daemon)
if(PRIMEAP_BUILD_TESTS OR PRIMEAP_BUILD_BENCHMARKS)
  add_subdirectory(testing)
endif()

if(PRIMEAP_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(PRIMEAP_BUILD_TESTS)
  add_subdirectory(fuzz)
endif()

find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
primeap_add_test(server_test
  SOURCES methods/density_run_test.cc methods/generation_test.cc
          methods/listing_test.cc methods/methods_test.cc methods/moduli_test.cc
          methods/plan_cache_test.cc methods/verification_test.cc
          rpc/call_test.cc rpc/limits_test.cc rpc/listener_test.cc
          rpc/request_test.cc rpc/server_test.cc rpc/service_test.cc
          daemon/daemon_test.cc daemon/known_answers.cc daemon/metrics_test.cc
          daemon/proxy_test.cc daemon/tls_files.cc daemon/tls_test.cc
  LIBRARIES primeap_server primeap_server_testing primeap_health_proto
            nlohmann_json::nlohmann_json OpenSSL::Crypto ZLIB::ZLIB)
if(PRIMEAP_BUILD_TESTS)
  set_target_properties(server_test PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  target_compile_definitions(server_test PRIVATE
    PRIMEAP_SOURCE="${PROJECT_SOURCE_DIR}")
endif()
