cmake_minimum_required(VERSION 3.21)
project(Conflicts LANGUAGES CXX)

find_package(PmWct 1.0 REQUIRED COMPONENTS gecode)
add_executable(conflicts conflicts.cpp)
target_link_libraries(conflicts PRIVATE PmWct::gecode)
