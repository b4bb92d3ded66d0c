create table artist (artist_id ${serial} primary key, name varchar(100) not null);

create table biography (
    artist_id integer primary key,
    born date,
    foreign key (artist_id) references artist (artist_id)
);

create table album (
    album_id ${serial} primary key,
    artist_id integer not null,
    title varchar(100) not null,
    foreign key (artist_id) references artist (artist_id)
);

create table track (
    track_id ${serial} primary key,
    album_id integer,
    name varchar(100) not null,
    price decimal(6, 2) default 1.25 not null,
    foreign key (album_id) references album (album_id)
);

create table playlist (playlist_id ${serial} primary key, name varchar(100) not null);

create table playlist_track (
    playlist_id integer not null,
    track_id integer not null,
    primary key (playlist_id, track_id),
    foreign key (playlist_id) references playlist (playlist_id),
    foreign key (track_id) references track (track_id)
);
