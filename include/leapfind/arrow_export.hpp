// Hands results over through Arrow's C data interface. The library and its Python module share
// this.
#pragma once

#include <leapfind/standard.hpp>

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
  std::vector<ArrowColumn> children{};
};

// What an exported schema or array keeps alive. A consumer may move a child out, so each child has
// its own.
template <class Structure>
class ArrowExport {
 public:
  // The consumer releases the structure.
  static void of(const ArrowColumn& column, Structure& structure) {
    std::unique_ptr<ArrowExport> own(new ArrowExport(column));
    structure = {};
    own->describe(structure);
    structure.n_children = std::ssize(own->child_pointers_);
    structure.children = own->child_pointers_.data();
    structure.private_data = own.release();
    structure.release = [](Structure* released) {
      delete static_cast<ArrowExport*>(released->private_data);
      released->release = nullptr;
    };
  }

 private:
  explicit ArrowExport(ArrowColumn column) : column_(std::move(column)) {
    for (const ArrowColumn& child : column_.children)
      of(child, *child_pointers_.emplace_back(&children_.emplace_back()));
  }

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
  std::list<ArrowOwner<Structure>> children_;
  std::vector<Structure*> child_pointers_;
};

}  // namespace leapfind::detail
