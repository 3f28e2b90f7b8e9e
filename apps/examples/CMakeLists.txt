foreach(name storm)
  semigrid_executable(example_${name} ${name}.cpp)
endforeach()
