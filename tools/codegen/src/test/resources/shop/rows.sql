insert into artist (name) values ('Warp and Weft'), ('Silent');
insert into biography values (1, '1990-05-06');
insert into album (artist_id, title) values (1, 'Loose Threads');
insert into track (album_id, name) values (1, 'Shuttle Song'), (1, 'Selvedge'), (null, 'Single');
insert into playlist (name) values ('Morning'), ('Empty');
insert into playlist_track values (1, 2), (1, 3);
insert into employee (name, reports_to) values ('Olive', null), ('Max', 1);
insert into shelf values (1, 2, 'right'), (2, 1, 'crossed'), (1, 1, 'half');
insert into handover values (1, 2, 1, 2);
