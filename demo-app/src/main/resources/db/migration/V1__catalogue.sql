-- The part of a music store that the demo reads. The names are those of the Chinook sample database,
-- so that the demo also runs on a copy of that.
create table artist (artist_id integer primary key, name varchar(200));

create table genre (genre_id integer primary key, name varchar(200));

create table album (
    album_id integer primary key,
    artist_id integer not null references artist,
    title varchar(200) not null
);

create table track (
    track_id integer primary key,
    album_id integer references album,
    genre_id integer references genre,
    name varchar(200) not null,
    composer varchar(200),
    milliseconds integer not null,
    unit_price decimal(6, 2) not null
);
