#pragma once

#include <string>

#include "kernel/link/feeder.hpp"
#include "transport/channel.hpp"

namespace steelpost::app::rig {

// One job's count on disk: a line of text for each change, of which the last whole one holds.
class JournalFile final : public kernel::link::Journal {
 public:
  // Throws a Failure where the file is in use, damaged, of a newer version, or no journal of this job. A dry run's
  // is none of a real run.
  JournalFile(const std::string& path, const fb::Job& job, bool is_dry_run);

  [[nodiscard]] const kernel::link::Ledger& found() const { return found_; }
  // Throws where it cannot, as the machine must not go on uncounted.
  bool write(const kernel::link::Ledger& ledger) override;

 private:
  [[nodiscard]] std::string read() const;
  void append(const std::string& line);

  std::string path_;
  transport::Descriptor file_;
  kernel::link::Ledger found_;
};

}  // namespace steelpost::app::rig
