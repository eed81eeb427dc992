# The pm-wct program. Its readers are a library of their own, which the fuzzers link too.
find_library(YAJL_LIBRARY yajl REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
find_path(YAJL_INCLUDE_DIR yajl/yajl_parse.h REQUIRED)
find_path(CSV_INCLUDE_DIR csv.h REQUIRED)

add_library(pm_wct_readers STATIC
  calendar.c
  message.c
  notation.c
  text.c
  input/csv_header.c
  input/csv_reader.c
  input/csv_rows.c
  input/date.c
  input/duration.c
  input/duration_columns.c
  input/encoding.c
  input/headings.c
  input/input.c
  input/interpret.c
  input/json_reader.c
  input/machine_lists.c
  input/number.c
  input/plan_start.c
  input/readings.c
  input/sheet.c
  input/times.c
  input/weights.c
  system/code_pages.c
  system/posix.c
  system/windows.c)
target_include_directories(pm_wct_readers PUBLIC . ../include)
target_compile_definitions(pm_wct_readers PUBLIC _POSIX_C_SOURCE=200809L)
target_include_directories(pm_wct_readers SYSTEM PUBLIC ${YAJL_INCLUDE_DIR} ${CSV_INCLUDE_DIR})
target_link_libraries(pm_wct_readers PRIVATE ${YAJL_LIBRARY} ${CSV_LIBRARY})
if(NOT WIN32)
  find_package(Iconv REQUIRED)
  target_link_libraries(pm_wct_readers PUBLIC Iconv::Iconv)
endif()

add_executable(pm-wct
  arguments.c
  main.c
  model.c
  solve.c
  watch.c
  output/destination.c
  output/gantt.c
  output/json_writer.c
  output/labels.c
  output/schedule.c
  output/tables.c
  output/time_axis.c)
target_link_libraries(pm-wct PRIVATE pm_wct_readers pm_wct_dp ${system_libraries})
# For the core's clock.
target_include_directories(pm-wct PRIVATE ../src)

if(MSVC)
  find_path(GETOPT_INCLUDE_DIR getopt.h REQUIRED)
  find_library(GETOPT_LIBRARY getopt REQUIRED)
  target_include_directories(pm-wct SYSTEM PRIVATE ${GETOPT_INCLUDE_DIR})
  target_link_libraries(pm-wct PRIVATE ${GETOPT_LIBRARY})
  target_sources(pm-wct PRIVATE system/pm-wct.manifest)
elseif(WIN32)
  enable_language(RC)
  target_sources(pm-wct PRIVATE system/pm-wct.rc)
endif()
