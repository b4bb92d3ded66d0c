create table employee (
    employee_id ${serial} primary key,
    name varchar(100) not null,
    reports_to integer,
    foreign key (reports_to) references employee (employee_id)
);

create table shelf (room integer not null, place integer not null, tag varchar(20), primary key (room, place));

-- No primary key, two keys to one table, and a key of two columns.
create table handover (
    giver_id integer not null,
    taker_id integer,
    room integer not null,
    place integer not null,
    foreign key (giver_id) references employee (employee_id),
    foreign key (taker_id) references employee (employee_id),
    foreign key (room, place) references shelf (room, place)
);

create view discography as select r.name, a.title from artist r left join album a on a.artist_id = r.artist_id;
