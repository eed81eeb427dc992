cmake_minimum_required(VERSION 3.21)
project(Schedule LANGUAGES C)

find_package(PmWct 1.0 REQUIRED)
add_executable(schedule schedule.c)
target_link_libraries(schedule PRIVATE PmWct::dp)
add_executable(rules rules.c)
target_link_libraries(rules PRIVATE PmWct::dp)
