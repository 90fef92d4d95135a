#include "postproc/order/item.hpp"

#include <array>

namespace steelpost::postproc {

const char* name_of(ItemKind kind) {
  return std::array{"bar", "mesh", "cage", "girder", "part", "assembly"}[static_cast<std::size_t>(kind)];
}

const char* name_of(ItemStatus status) {
  return std::array{"ok", "warning", "error", "skipped"}[static_cast<std::size_t>(status)];
}

const char* name_of(Severity severity) {
  return std::array{"info", "hint", "warning", "error"}[static_cast<std::size_t>(severity)];
}

std::string title_of(const Item& item) {
  std::string title = name_of(item.kind);
  title[0] = static_cast<char>(title[0] - 'a' + 'A');
  return item.id.empty() ? title : title + " " + item.id;
}

}  // namespace steelpost::postproc
