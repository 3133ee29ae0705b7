# libFuzzer harnesses. Other builds compile them without linking, so that they stay in step with the library.
option(DISCWAVE_FUZZ "Link the fuzzers; see the preset `fuzz`" OFF)

foreach(name fuzz_table fuzz_override)
  if(DISCWAVE_FUZZ)
    add_executable(${name} ${name}.cpp)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${name}.cpp)
  endif()
  target_link_libraries(${name} PRIVATE discwave::linear)
endforeach()
