-- What one machine has to do for one item.
CREATE TABLE work (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  item_id INTEGER NOT NULL REFERENCES items,
  stage INTEGER NOT NULL,
  machine TEXT NOT NULL,
  material TEXT NOT NULL,
  sequence REAL NOT NULL,
  hold TEXT,  -- why no new piece of it may begin; null where it is free. The orders set it.
  wanted INTEGER NOT NULL,
  done INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX work_of_item ON work (item_id, stage);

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
  scrap TEXT  -- why it is scrap; null for a good piece
) STRICT;
CREATE INDEX pieces_of_item ON pieces (item_id);

-- The coils, bars or plates that went into a piece. A later stage repeats those of the first.
CREATE TABLE piece_steel (
  piece_id INTEGER NOT NULL REFERENCES pieces,
  material TEXT NOT NULL,
  coil TEXT NOT NULL,  -- or the id of the stock; this and the heat are empty where nobody has told them
  heat TEXT NOT NULL,
  PRIMARY KEY (piece_id, material, coil, heat)
) STRICT, WITHOUT ROWID;
CREATE INDEX steel_of_heat ON piece_steel (heat, piece_id);
