cmake_minimum_required(VERSION 3.25)
project(read_feature LANGUAGES CXX)

if(NOT TARGET ffddm::runtime)
  find_package(ffddm 0.1 REQUIRED COMPONENTS runtime)
endif()

add_executable(read_feature read_feature.cpp)
target_link_libraries(read_feature PRIVATE ffddm::runtime)
