-- What one machine has to do for one item.
CREATE TABLE work (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  item_id INTEGER NOT NULL REFERENCES items,
  stage INTEGER NOT NULL,
  machine TEXT NOT NULL,
  material TEXT NOT NULL,
  sequence INTEGER NOT NULL,  -- no two open rows of a machine have the same
  hold TEXT,  -- why no new piece of it may begin; null where it is free. The orders set it.
  wanted INTEGER NOT NULL,
  done INTEGER NOT NULL DEFAULT 0,
  busy INTEGER NOT NULL DEFAULT 0,     -- granted, or in doubt
  waiting INTEGER NOT NULL DEFAULT 0,  -- good pieces off the stage before, and not yet granted
  is_last INTEGER NOT NULL DEFAULT 1,
  is_withdrawn INTEGER NOT NULL DEFAULT 0,  -- a piece that is lost is not made again
  fault TEXT,                               -- why its machine cannot make it
  order_id INTEGER NOT NULL DEFAULT 0,      -- this and the next are the item's, for an index
  element TEXT NOT NULL DEFAULT '',
  piece_ms INTEGER NOT NULL DEFAULT 0,
  is_timed INTEGER NOT NULL DEFAULT 0,  -- `piece_ms` is from a job's ticks, and no longer the driver's guess
  room INTEGER AS (min(wanted - done - busy, iif(stage = 0, wanted, waiting)))  -- for further grants
) STRICT;
CREATE INDEX work_of_item ON work (item_id, stage);
CREATE INDEX work_open ON work (machine, sequence) WHERE done < wanted;
CREATE INDEX work_ready ON work (machine, sequence) WHERE hold IS NULL AND fault IS NULL AND room > 0;
CREATE INDEX work_of_element ON work (order_id, element, hold IS NULL AND fault IS NULL, machine, sequence)
  WHERE done < wanted;
CREATE INDEX work_faulty ON work (machine) WHERE fault IS NOT NULL AND done < wanted;

-- Open work, summed over stretches of about 256 rows, so that a row's turn is known without a scan of its queue.
CREATE TABLE queue_sums (
  machine TEXT NOT NULL,
  is_free INTEGER NOT NULL,
  stretch INTEGER NOT NULL,  -- sequence >> 18
  row_count INTEGER NOT NULL,
  pieces INTEGER NOT NULL,
  guessed_ms INTEGER NOT NULL,
  timed_ms INTEGER NOT NULL,
  PRIMARY KEY (machine, is_free, stretch)
) STRICT, WITHOUT ROWID;

-- It holds nothing. A row that is put into it is added to the sums, or with a `sign` of -1 taken from them.
CREATE VIEW queue_change (sign, machine, is_free, sequence, pieces, piece_ms, is_timed) AS
  SELECT 0, '', 0, 0, 0, 0, 0 WHERE 0;
CREATE TRIGGER queue_changes INSTEAD OF INSERT ON queue_change WHEN new.pieces > 0 BEGIN
  INSERT INTO queue_sums
    VALUES (new.machine, new.is_free, new.sequence >> 18, new.sign, new.sign * new.pieces,
            new.sign * new.pieces * new.piece_ms * (1 - new.is_timed),
            new.sign * new.pieces * new.piece_ms * new.is_timed)
    ON CONFLICT DO UPDATE SET row_count = row_count + excluded.row_count, pieces = pieces + excluded.pieces,
      guessed_ms = guessed_ms + excluded.guessed_ms, timed_ms = timed_ms + excluded.timed_ms;
  DELETE FROM queue_sums
    WHERE machine = new.machine AND is_free = new.is_free AND stretch = new.sequence >> 18 AND row_count = 0;
END;
CREATE TRIGGER work_comes AFTER INSERT ON work BEGIN
  INSERT INTO queue_change VALUES (1, new.machine, new.hold IS NULL AND new.fault IS NULL, new.sequence,
                                   new.wanted - new.done, new.piece_ms, new.is_timed);
END;
CREATE TRIGGER work_changes AFTER UPDATE OF machine, sequence, hold, fault, wanted, done, piece_ms, is_timed ON work BEGIN
  INSERT INTO queue_change VALUES (1, new.machine, new.hold IS NULL AND new.fault IS NULL, new.sequence,
                                   new.wanted - new.done, new.piece_ms, new.is_timed);
  INSERT INTO queue_change VALUES (-1, old.machine, old.hold IS NULL AND old.fault IS NULL, old.sequence,
                                   old.wanted - old.done, old.piece_ms, old.is_timed);
END;
CREATE TRIGGER work_goes AFTER DELETE ON work BEGIN
  INSERT INTO queue_change VALUES (-1, old.machine, old.hold IS NULL AND old.fault IS NULL, old.sequence,
                                   old.wanted - old.done, old.piece_ms, old.is_timed);
END;

-- What outlasts a restart of each machine.
CREATE TABLE machines (
  name TEXT PRIMARY KEY,
  standing TEXT,  -- 'hold' or 'abort', until a person ends it
  boot INTEGER NOT NULL DEFAULT 0,  -- this and the next name the controller's run that the grants belong to
  run INTEGER NOT NULL DEFAULT 0,
  vain_starts INTEGER NOT NULL DEFAULT 0,  -- of the station, since the last piece
  -- Two ratios, each as two sums that fade: planned time to guessed time, and true time to planned time.
  guessed_s REAL NOT NULL DEFAULT 0,
  timed_s REAL NOT NULL DEFAULT 0,
  planned_s REAL NOT NULL DEFAULT 0,
  ran_s REAL NOT NULL DEFAULT 0
) STRICT;

-- A piece that a machine may start, and that is not known to be done.
CREATE TABLE grants (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  machine TEXT NOT NULL,
  work_id INTEGER NOT NULL REFERENCES work,
  before_id INTEGER,
  start_place INTEGER NOT NULL,  -- so many pieces of its run start before it
  done_place INTEGER NOT NULL,   -- and so many are done before it
  batch INTEGER NOT NULL,        -- its bar or sheet, among those of the run
  seconds REAL NOT NULL,         -- as planned
  operator TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  in_doubt INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX grants_of_machine ON grants (machine, in_doubt, done_place);

CREATE TABLE grant_steel (
  grant_id INTEGER NOT NULL,
  material TEXT NOT NULL,
  coil TEXT NOT NULL,
  heat TEXT NOT NULL,
  PRIMARY KEY (grant_id, material, coil, heat)
) STRICT, WITHOUT ROWID;

-- One piece off one machine.
CREATE TABLE pieces (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  item_id INTEGER NOT NULL REFERENCES items,
  stage INTEGER NOT NULL,
  is_last INTEGER NOT NULL,  -- of its item's stages
  before_id INTEGER REFERENCES pieces,  -- the same piece off the machine before
  machine TEXT NOT NULL,
  operator TEXT NOT NULL,
  made_ms INTEGER NOT NULL,
  seconds REAL NOT NULL,
  simulated INTEGER NOT NULL,
  scrap TEXT,  -- why it is scrap; null for a good piece
  is_waiting INTEGER NOT NULL DEFAULT 0  -- for the next machine
) STRICT;
CREATE INDEX pieces_of_item ON pieces (item_id);
CREATE INDEX pieces_of_machine ON pieces (machine);
CREATE INDEX pieces_waiting ON pieces (item_id, stage) WHERE is_waiting;
CREATE INDEX pieces_passed_on ON pieces (before_id) WHERE before_id IS NOT NULL;

-- The coils, bars or plates that went into a piece. A later stage repeats those of the first.
CREATE TABLE piece_steel (
  piece_id INTEGER NOT NULL REFERENCES pieces,
  material TEXT NOT NULL,
  coil TEXT NOT NULL,  -- or the id of the stock; this and the heat are empty where nobody has told them
  heat TEXT NOT NULL,
  PRIMARY KEY (piece_id, material, coil, heat)
) STRICT, WITHOUT ROWID;
CREATE INDEX steel_of_heat ON piece_steel (heat, piece_id);

-- The coils, or the bundles of bars and plates, that are at each machine.
CREATE TABLE coils (
  id INTEGER PRIMARY KEY,
  machine TEXT NOT NULL,
  material TEXT NOT NULL,
  coil TEXT NOT NULL,
  heat TEXT NOT NULL
) STRICT;
CREATE INDEX coils_of_machine ON coils (machine);

-- From first-piece checks, on top of the plant file's.
CREATE TABLE corrections (
  machine TEXT NOT NULL,
  diameter_mm REAL NOT NULL,
  coil TEXT NOT NULL,
  angle_deg REAL NOT NULL,       -- by which bends came out too open
  length_percent REAL NOT NULL,  -- by which lengths came out too short
  set_ms INTEGER NOT NULL,
  set_by TEXT NOT NULL,
  last_check TEXT NOT NULL,  -- the piece and by how much it was off, to know a check that is sent twice
  PRIMARY KEY (machine, diameter_mm, coil)
) STRICT, WITHOUT ROWID;

-- Bars and plates on hand.
CREATE TABLE stock (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  material TEXT NOT NULL,
  length_mm REAL NOT NULL,
  width_mm REAL NOT NULL,  -- 0 for a bar
  count INTEGER NOT NULL,
  heat TEXT NOT NULL,
  is_remnant INTEGER NOT NULL
) STRICT;
CREATE INDEX stock_on_hand ON stock (id) WHERE count > 0;

-- Each row of a stock file that has been taken in, and the count that it last had there.
CREATE TABLE listed_stock (row TEXT PRIMARY KEY, count INTEGER NOT NULL, stock_id INTEGER NOT NULL) STRICT, WITHOUT ROWID;

-- What each batch of a machine's job takes from the stock, until it is cut.
CREATE TABLE reservations (
  machine TEXT NOT NULL,
  batch INTEGER NOT NULL,
  stock_id INTEGER NOT NULL,
  count INTEGER NOT NULL
) STRICT;
CREATE INDEX reservations_of_batch ON reservations (machine, batch);
CREATE INDEX reservations_of_stock ON reservations (stock_id);

-- What a batch will leave, once the piece at `done_place` is done.
CREATE TABLE coming_remnants (
  machine TEXT NOT NULL,
  done_place INTEGER NOT NULL,
  name TEXT NOT NULL,
  material TEXT NOT NULL,
  length_mm REAL NOT NULL,
  width_mm REAL NOT NULL,
  count INTEGER NOT NULL,
  heat TEXT NOT NULL
) STRICT;
CREATE INDEX remnants_of_machine ON coming_remnants (machine, done_place);
