// Any HDF5 file of discwave's as dictionaries, so that reading a result needs no h5py.
#include <pybind11/stl.h>

#include "linear/case/result_file.hpp"
#include "linear/io/errors.hpp"
#include "linear/io/hdf5.hpp"
#include "linear/io/hdf5_library.hpp"
#include "linear/io/text.hpp"
#include "linear/python/arrays.hpp"

namespace discwave {
namespace {

namespace py = pybind11;
using hdf5::Handle;

/// What the reader does not tell of an object.
struct Outline {
  bool is_group = false;
  bool is_complex = false;
  std::vector<std::pair<std::string, H5T_class_t>> attributes;
};

Outline outline_of(const std::filesystem::path& path, const std::string& name) {
  const auto lock = hdf5::enter();
  const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, hdf5::file_access()));
  const Handle object(H5Oopen(file, name.c_str(), H5P_DEFAULT));
  Outline outline{.is_group = H5Iget_type(object) == H5I_GROUP};
  outline.is_complex = !outline.is_group && H5Tget_class(Handle(H5Dget_type(object))) == H5T_COMPOUND;
  const auto add = [](hid_t owner, const char* key, const H5A_info_t*, void* found) -> herr_t {
    const Handle attribute(H5Aopen(owner, key, H5P_DEFAULT));
    static_cast<Outline*>(found)->attributes.emplace_back(key, H5Tget_class(Handle(H5Aget_type(attribute))));
    return 0;
  };
  if (H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add, &outline) < 0)
    throw InputError(path.string() + ": " + name + " is damaged");
  return outline;
}

/// The attributes, and then the members of a group or the values of a dataset.
py::tuple read_object(const Hdf5Reader& file, const std::string& name) {
  constexpr std::size_t longest_name = 1000;  // Only groups that hold each other come near it.
  if (name.size() > longest_name)
    throw InputError(file.path().string() + ": its groups are nested too deeply");
  const Outline outline = outline_of(file.path(), name);
  py::dict attributes;
  for (const auto& [key, type] : outline.attributes) {
    const py::str word(as_utf8(key));
    if (type == H5T_STRING) attributes[word] = as_utf8(joined(file.text_list_attribute(name, key), ", "));
    if (type == H5T_INTEGER) attributes[word] = file.integer_attribute(name, key);
    if (type == H5T_FLOAT) attributes[word] = file.real_attribute(name, key);
  }
  if (outline.is_group) {
    const std::string prefix = name == "/" ? name : name + "/";
    py::dict members;
    for (const std::string& member : file.members(name))
      members[py::str(as_utf8(member))] = read_object(file, prefix + member);
    return py::make_tuple(attributes, members);
  }
  const py::object values = outline.is_complex
                                ? array<std::complex<double>>(file.complex_field(name).values())
                                : array<double>(file.values(name));
  return py::make_tuple(attributes, values.attr("reshape")(file.shape(name)));
}

}  // namespace

void bind_files(py::module_& module) {
  module.def("is_hdf5", [](const std::string& path) { return is_hdf5(path); });
  module.def("read_file", [](const std::string& path) {
    const Hdf5Reader file(path);
    // Another code's snapshot has no header. Reading one refuses a later format.
    if (file.has_attribute("/", "format_version") || !file.has_attribute("/", "time"))
      std::ignore = read_header(file);
    return read_object(file, "/");
  });
}

}  // namespace discwave
