#include "library/readers.hpp"

#include <utility>

#include "postproc/formats/inputs.hpp"
#include "postproc/formats/memory_files.hpp"

namespace steelpost {
namespace {

using postproc::InputFile;
using postproc::Order;

Reading read_listed(const std::vector<InputFile>& inputs, std::shared_ptr<postproc::FileSource> source,
                    const ReadOptions& options, Order order) {
  const postproc::ReadSettings settings{.include_roots = options.include_roots,
                                        .accept_damaged = options.accept_damaged,
                                        .accept_unreleased = options.accept_unreleased,
                                        .accept_unknown = options.accept_unknown,
                                        .code_page = options.code_page,
                                        .files = std::move(source)};
  postproc::read_inputs(inputs, order, [](std::size_t) {}, settings);
  Reading reading{std::move(order.items), std::move(order.findings), {}, order.some_input_unreadable};
  for (const auto& list : order.lists) reading.lists.push_back(*list);
  return reading;
}

}  // namespace

Reading read_files(const std::vector<std::filesystem::path>& paths, const ReadOptions& options) {
  Order order;
  const auto passes_over = [](const std::filesystem::path&) { return false; };
  const std::vector<InputFile> inputs = postproc::list_inputs({paths.begin(), paths.end()}, passes_over, order);
  return read_listed(inputs, nullptr, options, std::move(order));
}

Reading read_memory(const std::vector<FileInMemory>& files, const ReadOptions& options) {
  Order order;
  auto memory = std::make_shared<postproc::MemoryFiles>();
  std::vector<InputFile> inputs;
  for (const FileInMemory& file : files) {
    if (memory->add(file.name, file.bytes)) {
      inputs.push_back({.path = file.name, .named = files.size() == 1, .input_folder = postproc::MemoryFiles::kFolder});
    } else {
      order.refuse("CannotRead", postproc::source_name(file.name), 0,
                   {"The file cannot be read: an earlier one has the same name. Rename one of them."});
    }
  }
  return read_listed(inputs, std::move(memory), options, std::move(order));
}

}  // namespace steelpost
