cmake_minimum_required(VERSION 3.21)
project(Examples LANGUAGES CXX)

find_package(PmWct 1.0 REQUIRED COMPONENTS gecode)
add_executable(conflicts conflicts.cpp)
target_link_libraries(conflicts PRIVATE PmWct::gecode)
add_executable(rules rules.cpp)
target_link_libraries(rules PRIVATE PmWct::gecode)
