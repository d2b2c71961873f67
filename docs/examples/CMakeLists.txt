cmake_minimum_required(VERSION 3.10)
project(example C)

find_package(bilateralo1 0.5 REQUIRED)
add_executable(library library.c)
target_link_libraries(library bilateralo1::bilateralo1)
