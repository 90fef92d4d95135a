-- Files as they came, each content once.
CREATE TABLE blobs (id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE, bytes BLOB NOT NULL) STRICT;

-- One delivery that was taken: a file, a folder, a scan or a typed bar.
CREATE TABLE orders (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  received_ms INTEGER NOT NULL,
  received_by TEXT NOT NULL,
  via TEXT NOT NULL DEFAULT 'upload',
  content TEXT NOT NULL DEFAULT '',     -- a digest of all that it orders
  settings_id INTEGER REFERENCES blobs, -- what of the plant decided how it was read
  is_released INTEGER NOT NULL DEFAULT 0,
  is_cancelled INTEGER NOT NULL DEFAULT 0,
  is_replaced INTEGER NOT NULL DEFAULT 0,
  is_restored INTEGER NOT NULL DEFAULT 0, -- its counts wait to be confirmed
  is_deciding INTEGER NOT NULL DEFAULT 0, -- a revision in it waits for a person
  is_enabled INTEGER NOT NULL DEFAULT 1,  -- all of it is approved for production
  repeats INTEGER NOT NULL DEFAULT 0,
  faults INTEGER NOT NULL DEFAULT 0,      -- errors of its files that belong to no item
  bad_items INTEGER NOT NULL DEFAULT 0,
  control_changes INTEGER NOT NULL DEFAULT 0, -- above 0 until ProdControl has been applied to it
  has_assemblies INTEGER NOT NULL DEFAULT 0,  -- or cages
  is_touched INTEGER NOT NULL DEFAULT 0,      -- one of those may have become complete
  -- Of its items, by the triggers below.
  wanted INTEGER NOT NULL DEFAULT 0,
  made INTEGER NOT NULL DEFAULT 0,
  pieces_left INTEGER NOT NULL DEFAULT 0,
  started INTEGER NOT NULL DEFAULT 0,
  is_open INTEGER GENERATED ALWAYS AS (pieces_left + faults + bad_items + is_deciding + is_restored + is_touched > 0)
) STRICT;
CREATE INDEX open_orders ON orders (id) WHERE is_open = 1;
CREATE INDEX incomplete_orders ON orders (name) WHERE faults + bad_items > 0;
CREATE INDEX orders_to_control ON orders (id) WHERE control_changes > 0;
CREATE INDEX touched_orders ON orders (id) WHERE is_touched = 1;
CREATE INDEX orders_of_content ON orders (content);

-- All that reading an order asked of the disk. `role` is input, file (one that an input names), lead (`text` is where
-- that path led) or failure (`text` is why it could not be read).
CREATE TABLE order_files (
  order_id INTEGER NOT NULL REFERENCES orders,
  role TEXT NOT NULL,
  path TEXT NOT NULL,
  blob_id INTEGER REFERENCES blobs,
  text TEXT
) STRICT;
CREATE INDEX files_of_order ON order_files (order_id);

CREATE TABLE items (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  order_id INTEGER NOT NULL REFERENCES orders,
  place INTEGER NOT NULL,  -- among the items that the order's files give
  kind TEXT NOT NULL,      -- this and the next seven as in the report
  ident TEXT NOT NULL,
  source TEXT NOT NULL,
  line INTEGER NOT NULL,
  order_no TEXT NOT NULL,
  element TEXT NOT NULL,
  grade TEXT NOT NULL,
  count INTEGER NOT NULL,
  mark TEXT NOT NULL,
  delivery TEXT NOT NULL,
  length_mm REAL NOT NULL,  -- of one piece
  weight_kg REAL NOT NULL,
  wanted INTEGER NOT NULL,  -- of `count`, those that the machines are to make for this row
  started INTEGER NOT NULL DEFAULT 0,  -- 1 once a machine has begun a piece
  made INTEGER NOT NULL DEFAULT 0,     -- good pieces off its last machine, and those `aside`; scrap lowers it
  aside INTEGER NOT NULL DEFAULT 0,    -- made by hand, put together, or made between a backup and its restore
  status TEXT NOT NULL DEFAULT 'ok',   -- as in the report
  is_bad INTEGER NOT NULL DEFAULT 0,   -- by an error of its own, and not only one of a member
  is_repeat INTEGER NOT NULL DEFAULT 0,
  has_work INTEGER NOT NULL DEFAULT 0,
  shape TEXT NOT NULL DEFAULT '',      -- a digest of its steel; empty where that could not be read
  twin TEXT,                           -- a digest of a part's file, whatever its name
  tag TEXT,                            -- project, drawing and position, as on its barcode
  scanned INTEGER NOT NULL DEFAULT 0,
  hold TEXT,                           -- as its work's
  control TEXT,                        -- the `name` of the ProdControl entry that it goes by
  control_hold TEXT
) STRICT;
CREATE INDEX items_of_order ON items (order_id, place);
CREATE INDEX items_of_twin ON items (twin) WHERE twin IS NOT NULL;
CREATE INDEX items_of_tag ON items (tag) WHERE tag IS NOT NULL;
CREATE INDEX items_of_control ON items (control) WHERE control IS NOT NULL;

CREATE TRIGGER sum_new_item AFTER INSERT ON items WHEN NEW.wanted > 0 BEGIN
  UPDATE orders SET wanted = wanted + NEW.wanted, pieces_left = pieces_left + NEW.wanted WHERE id = NEW.order_id;
END;
CREATE TRIGGER sum_changed_item AFTER UPDATE OF wanted, made, aside, started ON items BEGIN
  UPDATE orders SET
    wanted = wanted + NEW.wanted - OLD.wanted,
    made = made + iif(NEW.kind IN ('cage', 'assembly'), 0, NEW.made - OLD.made),
    pieces_left = pieces_left + max(0, NEW.wanted + NEW.aside - NEW.made) - max(0, OLD.wanted + OLD.aside - OLD.made),
    started = max(started, NEW.started),
    is_touched = max(is_touched, has_assemblies AND NEW.made > OLD.made AND NEW.made >= NEW.wanted + NEW.aside)
  WHERE id = NEW.order_id;
END;

CREATE TABLE findings (
  order_id INTEGER NOT NULL REFERENCES orders,
  item_id INTEGER REFERENCES items,
  weight INTEGER NOT NULL,  -- 0 for an error, up to 3 for a note
  severity TEXT NOT NULL,
  code TEXT NOT NULL,
  source TEXT NOT NULL,
  line INTEGER NOT NULL,
  message TEXT NOT NULL
) STRICT;
CREATE INDEX findings_of_order ON findings (order_id, weight);
CREATE INDEX findings_of_item ON findings (item_id);

-- What is repeated or revised as a whole: an element, a drawing, a mark or an assembly, as one order has it.
CREATE TABLE units (
  id INTEGER PRIMARY KEY,
  order_id INTEGER NOT NULL REFERENCES orders,
  kind TEXT NOT NULL,
  order_no TEXT NOT NULL,
  name TEXT NOT NULL,
  key TEXT,      -- shared by its revisions; null for work that stands alone
  content TEXT,  -- shared by its repeats
  state TEXT NOT NULL,  -- current, waiting, replaced, declined, dropped (declined or waiting, and outdated) or repeat
  why TEXT,             -- it waits
  is_enabled INTEGER NOT NULL,
  other_order_id INTEGER REFERENCES orders  -- that it repeats or revises
) STRICT;
CREATE INDEX units_of_order ON units (order_id);
CREATE INDEX units_of_key ON units (key) WHERE key IS NOT NULL;
CREATE INDEX units_of_content ON units (content) WHERE content IS NOT NULL;

-- The pieces of an item that belong to a unit. Only a part that several assemblies use has more than one.
CREATE TABLE shares (
  id INTEGER PRIMARY KEY,
  unit_id INTEGER NOT NULL REFERENCES units,
  item_id INTEGER NOT NULL REFERENCES items,
  count INTEGER NOT NULL,
  wanted INTEGER NOT NULL,
  aside INTEGER NOT NULL DEFAULT 0,    -- made by hand, or found after a restore
  carried INTEGER NOT NULL DEFAULT 0,  -- begun under an earlier revision
  is_held INTEGER NOT NULL DEFAULT 0,  -- a revision that waits would make fewer
  state TEXT NOT NULL                  -- open, revision, repeat, replaced, cancelled or by_hand
) STRICT;
CREATE INDEX shares_of_unit ON shares (unit_id);
CREATE INDEX shares_of_item ON shares (item_id);

CREATE TABLE again_keys (
  key TEXT NOT NULL,
  content TEXT NOT NULL,
  order_id INTEGER NOT NULL REFERENCES orders,
  PRIMARY KEY (key, content)
) STRICT, WITHOUT ROWID;

-- Every delivery, also one that was not taken.
CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at_ms INTEGER NOT NULL,
  name TEXT NOT NULL,
  via TEXT NOT NULL,
  user TEXT NOT NULL,
  outcome TEXT NOT NULL,
  order_id INTEGER REFERENCES orders,
  reason TEXT
) STRICT;

-- What is stored, and has yet to leave the inbox.
CREATE TABLE inbox_moves (name TEXT PRIMARY KEY, stamp TEXT NOT NULL, target TEXT NOT NULL, reason TEXT) STRICT;

-- The last loose file of each name in capitals, for a file that comes later and includes it.
CREATE TABLE inbox_files (
  name TEXT PRIMARY KEY,
  path TEXT NOT NULL,
  blob_id INTEGER NOT NULL REFERENCES blobs,
  is_own INTEGER NOT NULL,  -- it came as an order of its own
  order_id INTEGER REFERENCES orders
) STRICT;

-- The file `seeker` names the file `name`.
CREATE TABLE inbox_needs (
  name TEXT NOT NULL,
  seeker TEXT NOT NULL,
  order_no TEXT NOT NULL,
  was_missing INTEGER NOT NULL,
  UNIQUE (name, seeker)
) STRICT;
CREATE INDEX needs_of_seeker ON inbox_needs (seeker);

-- The names, in capitals, by which ProdControl may know an order or one of its files.
CREATE TABLE order_names (
  name TEXT NOT NULL,
  order_id INTEGER NOT NULL REFERENCES orders,
  input TEXT NOT NULL,  -- empty for all of it
  PRIMARY KEY (name, order_id, input)
) STRICT, WITHOUT ROWID;
CREATE INDEX names_of_order ON order_names (order_id);

CREATE TABLE controls (
  id INTEGER PRIMARY KEY,
  file TEXT NOT NULL,
  cad_data TEXT NOT NULL,
  order_name TEXT NOT NULL,
  name TEXT NOT NULL,  -- that, and its place among the entries for it
  sequence TEXT NOT NULL,
  rank TEXT NOT NULL,  -- `sequence` with its numbers padded
  waits INTEGER NOT NULL,
  filters TEXT NOT NULL
) STRICT;
CREATE INDEX controls_of_file ON controls (file);
CREATE INDEX controls_of_order ON controls (order_name);

-- Answers of the production test service, until they are deleted or pushed out.
CREATE TABLE test_answers (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, feedback BLOB NOT NULL) STRICT;
