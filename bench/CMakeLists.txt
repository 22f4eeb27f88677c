foreach(program baseline make_model)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE occt)
endforeach()
