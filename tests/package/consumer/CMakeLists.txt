# A project of its own that uses an installed discwave.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

find_package(discwave 0.1 REQUIRED)

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE discwave::linear discwave::nonlinear)
