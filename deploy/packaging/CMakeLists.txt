# What `cmake --install` and CPack deliver.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/primeap)

# Each part has its own file of targets, so that the core needs no gRPC.
function(primeap_install_part part)
  foreach(name ${part} ${ARGN})
    set_target_properties(primeap_${name} PROPERTIES EXPORT_NAME ${name})
    install(TARGETS primeap_${name} EXPORT ${part})
  endforeach()
  install(EXPORT ${part} NAMESPACE primeap:: FILE primeap-${part}.cmake
          DESTINATION ${package_dir})
endfunction()

primeap_install_part(core)
primeap_install_part(c)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/core/include/ TYPE INCLUDE)

set(pc_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR BASE_DIRECTORY ${pc_dir}
           OUTPUT_VARIABLE pc_to_include)
configure_file(primeap.pc.in primeap.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/primeap.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PRIMEAP_BUILD_SERVICE)
  primeap_install_part(client proto)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/client/include/ TYPE INCLUDE)
  install(TARGETS primeap primeap-server)
  install(FILES ${PROJECT_SOURCE_DIR}/proto/primeap/v1/primeap.proto
                ${PROJECT_BINARY_DIR}/proto/primeap/v1/primeap.pb.h
                ${PROJECT_BINARY_DIR}/proto/primeap/v1/primeap.grpc.pb.h
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/primeap/v1)
endif()
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

write_basic_package_version_file(primeap-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES primeap-config.cmake
              ${PROJECT_SOURCE_DIR}/deploy/compat/find-protobuf.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/primeap-config-version.cmake
        DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "primeap maintainers")
set(CPACK_PACKAGE_DESCRIPTION "\
Generates triples (p, q, omega): p is a uniform random prime, q a random prime
that is 1 modulo p, and omega has order p modulo q. Holds the server, the
command-line client, and the C and C++ libraries with their headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For libprimeap.so: other packages can depend on it, and ldconfig is run.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# Only for building against the libraries.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libabsl-dev, libboost-dev, libssl-dev")
if(PRIMEAP_BUILD_SERVICE)
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS
         ", libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc")
endif()
include(CPack)

if(PRIMEAP_BUILD_TESTS AND PRIMEAP_BUILD_SERVICE AND NOT PRIMEAP_SANITIZE)
  add_test(NAME Packaging.InstalledLibrariesRunTheExamples
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh install ${PROJECT_BINARY_DIR})
  set_tests_properties(Packaging.InstalledLibrariesRunTheExamples PROPERTIES
    TIMEOUT 600)
endif()
