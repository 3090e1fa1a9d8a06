find_package(OpenSSL REQUIRED COMPONENTS Crypto)

add_library(primeap_client STATIC
  channel.cc client.cc connection.cc packed.cc result_stream.cc retrier.cc
  sharing.cc)
add_library(primeap::client ALIAS primeap_client)
set_target_properties(primeap_client PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_features(primeap_client PUBLIC cxx_std_20)
# It uses a few of the core's headers, which are all inline.
target_include_directories(primeap_client PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/client/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(primeap_client
  PUBLIC primeap_proto absl::cord absl::status absl::statusor absl::time
         Boost::headers ${PRIMEAP_GMP_LIBRARY}
  PRIVATE absl::cleanup absl::fixed_array absl::strings OpenSSL::Crypto
          Threads::Threads)

primeap_add_test(primeap_client_test
                 SOURCES client_test.cc decimal_test.cc messages_test.cc
                 LIBRARIES primeap_client primeap_server primeap_core)
