#include "app/station/gate/data_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include "app/station/base/site.hpp"

namespace steelpost::station {

namespace fs = std::filesystem;

void make_data_folder(const std::string& data) {
  std::error_code error;
  fs::create_directories(data, error);
  if (error)
    throw Refusal(Why::unusable, "CannotWrite", "The folder " + data + " cannot be made: " + error.message() + ".");
}

transport::Descriptor lock_data_folder(const std::string& data) {
  make_data_folder(data);
  transport::Descriptor lock(open((fs::path(data) / "station.lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (lock.number() >= 0 && flock(lock.number(), LOCK_EX | LOCK_NB) == 0) return lock;
  if (errno != EWOULDBLOCK) throw transport::system_failure("the folder " + data + " cannot be locked");
  throw Refusal(Why::conflict, "Locked",
                "The folder " + data + " is locked: another station is running on it. Stop that one first.");
}

fs::path existing_database(const std::string& data) {
  fs::path file = fs::path(data) / kDatabaseFile;
  if (!fs::exists(file)) throw Refusal(Why::not_found, "NotFound", "No station has its data in " + data + ".");
  return file;
}

}  // namespace steelpost::station
