# A program for a PC. To copy this folder out, point UBASIC at your checkout.
cmake_minimum_required(VERSION 3.16)
project(shop C)

set(UBASIC "${CMAKE_CURRENT_SOURCE_DIR}/../../.." CACHE PATH "A checkout of ubasic")
set(UBASIC_LIBRARY "${UBASIC}/target/release/libubasic_c.a")

# Cargo knows whether there is anything to do.
add_custom_target(ubasic_build
  COMMAND cargo build --release -p ubasic-c --target-dir target
  WORKING_DIRECTORY "${UBASIC}"
  USES_TERMINAL)
find_package(Threads REQUIRED)
add_library(ubasic INTERFACE)
add_dependencies(ubasic ubasic_build)
target_include_directories(ubasic INTERFACE "${UBASIC}/ubasic-c/include")
target_link_libraries(ubasic INTERFACE "${UBASIC_LIBRARY}" m Threads::Threads ${CMAKE_DL_LIBS})

add_executable(shop main.c stock.c)
target_link_libraries(shop PRIVATE ubasic)
set_target_properties(shop PROPERTIES C_STANDARD 99)
