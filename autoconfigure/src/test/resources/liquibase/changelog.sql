--liquibase formatted sql

--changeset rowloom:1
create table shop (id integer primary key, name varchar(80));
