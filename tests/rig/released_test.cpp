#include <optional>

#include "kernel/job/sealed.hpp"
#include "tests/rig/controller.hpp"
#include "tests/rig/remote_io.hpp"

// What a controller and its console stored in an earlier release. Those files are never written again.
namespace steelpost::test {
namespace {

// The job has four bars. The first was made, and the controller lost its power in the second, with the third granted.
struct ReleasedWorkshop : Scratch {
  ReleasedWorkshop() {
    REQUIRE(run("cp '" + project_path("tests/released/0.1/controller") + "'/* . && mv bender.machine machine").status ==
            0);
    remote.emplace(read("machine"));
    write("plant.toml", replaced(read("plant.toml"), "port = 502", "port = " + remote->port));
    controller.emplace(*this, "--plant plant.toml");
  }

  std::optional<RemoteIo> remote;
  std::optional<RunningController> controller;
};

TEST_CASE("a job goes on from the journal, description and Modbus map of release 0.1") {
  const ReleasedWorkshop shop;
  const std::string released = shop.read("bar.job.journal");
  const Finished asked = shop.run(shop.controller->console("load"));
  CHECK_MESSAGE(asked.out == "Stopped: 1 of 4 pieces done, 2 in doubt\n", asked.err);
  CHECK(has(asked.err, "in doubt, from piece 2 to 3"));
  const Finished made = shop.run(shop.controller->console("load 4,start,wait complete"));
  CHECK_MESSAGE(made.out.ends_with("Complete: 4 of 4 pieces done\n"), made.out, made.err);
  CHECK(shop.read("bar.job.journal").starts_with(released));
}

TEST_CASE("a console refuses a newer job, and leaves it and its journal as they are") {
  const ReleasedWorkshop shop;
  const std::string journal = shop.read("bar.job.journal");
  const std::string released = shop.read("bar.job");
  std::vector<std::uint8_t> bytes(released.begin(), released.end());
  auto* root = flatbuffers::GetMutableSizePrefixedRoot<flatbuffers::Table>(bytes.data());
  REQUIRE(root->SetField<std::uint32_t>(fb::Job::VT_VERSION, kernel::kJobVersion + 1));
  kernel::seal<fb::Job>(bytes);
  const std::string newer(bytes.begin(), bytes.end());
  shop.write("bar.job", newer);
  const Finished refused = shop.run(shop.controller->console("load 4"));
  CHECK_MESSAGE(has(refused.err, "bar.job: The job is refused before its first move: a newer steelpost wrote it"),
                refused.err);
  CHECK(refused.status == 2);
  CHECK(shop.read("bar.job") == newer);
  CHECK(shop.read("bar.job.journal") == journal);
}

TEST_CASE("a controller refuses a newer description before it listens, and leaves it as it is") {
  flatbuffers::FlatBufferBuilder out;
  const auto text = out.CreateString("m");
  const auto none = out.CreateVector(std::vector<std::int64_t>()).o;
  out.FinishSizePrefixed(
      fb::CreateMachine(out, 1, text, text, 1000, 0.5, none, none, none, none, none, kernel::kJobVersion + 1),
      kernel::kMachineIdentifier);
  const std::span bytes(out.GetBufferPointer(), out.GetSize());
  kernel::seal<fb::Machine>(bytes);
  const std::string newer(bytes.begin(), bytes.end());
  const Scratch folder;
  folder.write("new.machine", newer);
  const Finished refused =
      folder.run("steelpost-controller --machine new.machine --dry-run --listen 127.0.0.1:0 --seconds 1");
  CHECK(refused.err == "steelpost-controller: a newer steelpost wrote new.machine. Update this controller.\n");
  CHECK(refused.out == "");
  CHECK(refused.status == 2);
  CHECK(folder.read("new.machine") == newer);
}

TEST_CASE("a journal that is newer or damaged is refused and left as it is, and a line that was cut off is dropped") {
  const ReleasedWorkshop shop;
  const std::string released = shop.read("bar.job.journal");
  const std::vector<std::pair<std::string, std::string>> rows{
      {replaced(released, "journal 1 ", "journal 2 "), "a newer steelpost wrote the journal bar.job.journal"},
      {replaced(released, "journal 1 ", "journal 10 "), "it has version 10, and this one reads up to 1"},
      {replaced(released, "of job ", "of job 9"), "is no journal of this job"},
      {released + "0 7 1 0 0 3 1\n", "is damaged"},
      {released + "0 7 1 0 0 3 1 2 9\n", "is damaged"},
      {released + "0 7 1 0 0 3 -1 0\n", "is damaged"},
      {released + "0 7 1 0 0 4 3 2\n", "is damaged"},
      {released + "1 7 1 0 0 1 2 0\n", "is damaged"}};
  for (const auto& [text, message] : rows) {
    shop.write("bar.job.journal", text);
    const Finished refused = shop.run(shop.controller->console("status"));
    CHECK_MESSAGE(has(refused.err, message), text, refused.err);
    CHECK(refused.status == 2);
    CHECK(shop.read("bar.job.journal") == text);
  }
  CHECK(
      has(shop.run("mkfifo pipe && " + shop.controller->console("status", "--journal pipe")).err, "no ordinary file"));
  shop.write("bar.job.journal", released + "0 7 1 0 0 4 4");
  CHECK(shop.run(shop.controller->console("quit")).out == "Stopped: 1 of 4 pieces done, 2 in doubt\n");
}

}  // namespace
}  // namespace steelpost::test
