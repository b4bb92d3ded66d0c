create table shop (id integer primary key, name varchar(80));
