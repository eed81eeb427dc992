# The pm-wct program. Its readers are a library of their own, which the fuzzers link too.
find_library(YAJL_LIBRARY yajl REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
find_package(Iconv REQUIRED)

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
  input/weights.c)
target_include_directories(pm_wct_readers PUBLIC . ../include)
target_compile_definitions(pm_wct_readers PUBLIC _POSIX_C_SOURCE=200809L)
target_link_libraries(pm_wct_readers PRIVATE ${YAJL_LIBRARY} ${CSV_LIBRARY} Iconv::Iconv)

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
target_link_libraries(pm-wct PRIVATE pm_wct_readers pm_wct_dp m)
