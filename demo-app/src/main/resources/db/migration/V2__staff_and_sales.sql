create table employee (
    employee_id integer primary key,
    reports_to integer references employee,
    first_name varchar(100) not null,
    last_name varchar(100) not null
);

create table customer (
    customer_id integer primary key,
    first_name varchar(100) not null,
    last_name varchar(100) not null,
    city varchar(100),
    country varchar(100),
    email varchar(100) not null
);

create table invoice (
    invoice_id integer primary key,
    customer_id integer not null references customer,
    invoice_date date not null,
    billing_city varchar(100),
    total decimal(8, 2) not null
);
