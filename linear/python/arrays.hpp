// NumPy arrays, made through NumPy's Python interface, so that one build serves NumPy 1 and 2.
#pragma once

#include <pybind11/pybind11.h>

#include <span>

namespace discwave {

/// Of doubles, or of complex ones.
template <class T>
pybind11::object array(std::span<const T> values) {
  const pybind11::bytearray bytes(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  return pybind11::module_::import("numpy").attr("frombuffer")(
      bytes, std::is_same_v<T, double> ? "float64" : "complex128");
}

/// Adds `read_file`, which gives all that an HDF5 file holds.
void bind_files(pybind11::module_& module);

}  // namespace discwave
