find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

add_executable(primeap-server
  known_answers.cc log.cc main.cc metrics.cc settings.cc tls.cc tls_files.cc)
target_compile_definitions(primeap-server PRIVATE
  PRIMEAP_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and CLI11 takes long to optimise fully.
target_compile_options(primeap-server PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(primeap-server PRIVATE
  primeap_server primeap_health_proto absl::synchronization CLI11::CLI11
  gRPC::grpc++_reflection nlohmann_json::nlohmann_json OpenSSL::Crypto
  prometheus-cpp::core spdlog::spdlog_header_only)
