# The target `wheel_parts`: the two programs and libprimeap.so, linked once more
# from the same objects, with the archives of Debian's libraries in place of the
# shared ones. They go to BUILD/wheel, for assemble.py.

cmake_path(GET PRIMEAP_GMP_LIBRARY PARENT_PATH library_folder)
file(GLOB archives ${library_folder}/libabsl_*.a)
foreach(name address_sorting cares crypto gpr grpc grpc++ grpc++_reflection
             protobuf re2 ssl upb z)
  list(APPEND archives ${library_folder}/lib${name}.a)
endforeach()

# A file of each library whose code the parts may hold, for the notices.
set(bundled ${archives} libstdc++.a CLI/CLI.hpp boost/multiprecision/gmp.hpp
            nlohmann/json.hpp spdlog/spdlog.h)
list(TRANSFORM bundled REPLACE "^/.*/" "")
list(JOIN bundled "\n" bundled)
file(WRITE ${PROJECT_BINARY_DIR}/wheel/bundled.txt "${bundled}\n")

add_library(old_systems OBJECT EXCLUDE_FROM_ALL old_systems.cc)
set_target_properties(old_systems PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_custom_target(wheel_parts)

# link_again(NEW ORIGINAL OURS target... ARCHIVES file... SHARED name...) gives
# the target NEW the objects of ORIGINAL. It names OURS by their files, since
# their targets would bring the shared libraries along.
function(link_again new original)
  cmake_parse_arguments(ARG "" "" "OURS;ARCHIVES;SHARED" ${ARGN})
  target_sources(${new} PRIVATE
    $<TARGET_OBJECTS:${original}> $<TARGET_OBJECTS:old_systems>)
  list(TRANSFORM ARG_OURS REPLACE ".+" "$<TARGET_FILE:\\0>")
  # GMP and MPFR stay shared, so that a user can replace them, as the LGPL asks.
  target_link_libraries(${new} PRIVATE
    -Wl,--start-group ${ARG_OURS} ${ARG_ARCHIVES} -Wl,--end-group
    ${ARG_SHARED} mpfr gmp)
  target_link_options(${new} PRIVATE
    LINKER:--as-needed,--gc-sections,--no-undefined,--strip-all)
  set_target_properties(${new} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/wheel
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/wheel)
  add_dependencies(wheel_parts ${new})
endfunction()

set(service primeap_server primeap_scheduler primeap_proto primeap_core)

# Debian's archives of Abseil are not compiled to go into a shared library.
add_library(wheel_library SHARED EXCLUDE_FROM_ALL)
link_again(wheel_library primeap_c
  OURS primeap_core ARCHIVES ${library_folder}/libcrypto.a
  SHARED absl::cord absl::statusor absl::str_format)
target_link_options(wheel_library PRIVATE
  $<TARGET_PROPERTY:primeap_c,LINK_OPTIONS>)

add_executable(wheel_command EXCLUDE_FROM_ALL)
link_again(wheel_command primeap
  OURS primeap_client primeap_input ${service} ARCHIVES ${archives})
# At a fixed address, its tables need no relocation, which is a tenth of a short
# run. The server, which listens to strangers, keeps its random address.
target_link_options(wheel_command PRIVATE
  -no-pie -static-libstdc++ LINKER:-z,now)

# Debian has no archives of these libraries. They load the system's libstdc++,
# so the server shares that.
add_executable(wheel_server EXCLUDE_FROM_ALL)
link_again(wheel_server primeap-server
  OURS primeap_health_proto ${service} ARCHIVES ${archives}
  SHARED prometheus-cpp-core fmt)

set_target_properties(wheel_library wheel_command PROPERTIES OUTPUT_NAME primeap)
set_target_properties(wheel_server PROPERTIES OUTPUT_NAME primeap-server)
