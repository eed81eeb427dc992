# Gecode's headers and templates take far longer to compile than our own code in any one file.

# Compiles the C++ sources of each of the target's folders as one unit. Names in anonymous
# namespaces must therefore differ within a folder.
function(pm_wct_compile_by_folder target)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${PM_WCT_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()
