#include "module.hpp"

#include <exact4/kernel/error.hpp>

namespace exact4::python {
namespace {

void raise(const char* name, const Error& error) {
  const nb::object type = nb::module_::import_("exact4._errors").attr(name);
  // A message may quote bytes of a file that are no UTF-8.
  const std::string_view text = error.what();
  const nb::object message =
      nb::steal(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
  if (message.is_valid()) PyErr_SetObject(type.ptr(), message.ptr());
}

void translate(const std::exception_ptr& exception, void* /*payload*/) {
  try {
    std::rethrow_exception(exception);
  } catch (const ArgumentError& error) {
    raise("ArgumentError", error);
  } catch (const FileError& error) {
    raise("FileError", error);
  } catch (const LimitError& error) {
    raise("LimitError", error);
  } catch (const DeviceError& error) {
    raise("DeviceError", error);
  } catch (const Error& error) {
    raise("Error", error);
  }
}

}  // namespace
}  // namespace exact4::python

NB_MODULE(_core, module) {
  using namespace exact4::python;
  nb::register_exception_translator(translate);
  module.attr("version") = EXACT4_VERSION;
  bind_files(module);
  bind_queries(module);
  bind_gpu(module);
  bind_collisions(module);
  bind_contacts(module);
  bind_algebra(module);
  bind_ranges(module);
  bind_arrangements(module);
  bind_meshes(module);
  bind_topology(module);
  bind_checks(module);
}
