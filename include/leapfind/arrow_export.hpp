// Hands results over through Arrow's C data interface. The library and its Python module share
// this.
#pragma once

#include <leapfind/arrow_abi.hpp>

#include <list>
#include <memory>
#include <string>
#include <vector>

namespace leapfind::detail {

// An array that lies in memory in Arrow's layout.
struct ArrowColumn {
  const char* format;
  std::int64_t length;
  std::int64_t null_count;
  std::vector<const void*> buffers;
  std::shared_ptr<const void> owner;  // of the buffers
  std::string name{};
  std::int64_t flags = ARROW_FLAG_NULLABLE;
};

// What an exported schema or array keeps alive. A consumer may move a child out, so each child has
// its own.
template <class Structure>
class ArrowExport {
 public:
  // The consumer releases the structure.
  static ArrowExport& of(const ArrowColumn& column, Structure& structure) {
    auto* const own = new ArrowExport(column, structure);
    structure = {};
    structure.private_data = own;
    structure.release = [](Structure* released) {
      delete static_cast<ArrowExport*>(released->private_data);
      released->release = nullptr;
    };
    own->describe(structure);
    return *own;
  }

  // For use before the structure is handed over.
  ArrowExport& add_child(const ArrowColumn& child) {
    child_pointers_.push_back(&children_.emplace_back());
    structure_.children = child_pointers_.data();
    ++structure_.n_children;
    return of(child, children_.back());
  }

 private:
  ArrowExport(ArrowColumn column, Structure& structure)
      : column_(std::move(column)), structure_(structure) {}

  void describe(ArrowSchema& schema) const {
    schema.name = column_.name.c_str();
    schema.format = column_.format;
    schema.flags = column_.flags;
  }
  void describe(ArrowArray& array) {
    array.length = column_.length;
    array.null_count = column_.null_count;
    array.n_buffers = std::ssize(column_.buffers);
    array.buffers = column_.buffers.data();
  }

  ArrowColumn column_;
  Structure& structure_;
  std::list<ArrowOwner<Structure>> children_;
  std::vector<Structure*> child_pointers_;
};

}  // namespace leapfind::detail
