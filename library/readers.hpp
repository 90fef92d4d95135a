#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "drivers/shapes/assembly.hpp"
#include "drivers/shapes/bent_mesh.hpp"
#include "drivers/shapes/girder.hpp"
#include "drivers/shapes/mesh.hpp"
#include "drivers/shapes/part.hpp"
#include "postproc/order/item.hpp"
#include "postproc/order/shop_list.hpp"

// Reads PXML, BVBS, Unitechnik and DSTV NC, XNC, XAS and PSS, as the command line does. Bad input gives findings, and
// no exception. Calls may run side by side.
namespace steelpost {

using drivers::Assembly;
using drivers::Bar;
using drivers::Girder;
using drivers::Mesh;
using drivers::Part;
using postproc::Finding;
using postproc::Item;
using postproc::ItemKind;
using postproc::ItemStatus;
using postproc::Severity;
using postproc::ShopList;

struct ReadOptions {
  std::string code_page;                   // of files that are no Unicode; empty to tell it from the text
  std::vector<std::string> include_roots;  // folders that an included file may lie in, besides the input's own
  bool accept_damaged = false;             // records whose checksum or count is wrong
  bool accept_unreleased = false;          // an order that says it is not approved for production
  bool accept_unknown = false;             // a part with a block that the standard does not know
};

struct Reading {
  // Also those that are not to be made: ask `is_to_be_made`. None has been held against a machine.
  std::vector<Item> items;
  std::vector<Finding> findings;
  std::vector<ShopList> lists;  // of bolts, welds and coatings
  bool some_input_unreadable = false;
};

struct FileInMemory {
  std::string name;  // by which findings and the other files know it
  std::string bytes;
};

// Each path is a file or a folder. The format is told from the content.
[[nodiscard]] Reading read_files(const std::vector<std::filesystem::path>& paths, const ReadOptions& options = {});

// As if these were all the files of one folder. It opens none on disk, whatever they name.
[[nodiscard]] Reading read_memory(const std::vector<FileInMemory>& files, const ReadOptions& options = {});

}  // namespace steelpost
