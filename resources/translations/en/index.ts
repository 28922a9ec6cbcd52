import api from './api.json';
import backups from './backups.json';
import bank from './bank.json';
import billing from './billing.json';
import bulk from './bulk.json';
import catalogue from './catalogue.json';
import channels from './channels.json';
import cod from './cod.json';
import columns from './columns.json';
import common from './common.json';
import connections from './connections.json';
import counts from './counts.json';
import customerPage from './customerPage.json';
import customers from './customers.json';
import debts from './debts.json';
import documents from './documents.json';
import door from './door.json';
import eInvoices from './eInvoices.json';
import faults from './faults.json';
import fields from './fields.json';
import guide from './guide.json';
import halt from './halt.json';
import history from './history.json';
import importing from './importing.json';
import kinds from './kinds.json';
import lines from './lines.json';
import links from './links.json';
import mail from './mail.json';
import methods from './methods.json';
import money from './money.json';
import orders from './orders.json';
import palette from './palette.json';
import paste from './paste.json';
import pay from './pay.json';
import paymentStatus from './paymentStatus.json';
import priceLabels from './priceLabels.json';
import priceLists from './priceLists.json';
import print from './print.json';
import problems from './problems.json';
import products from './products.json';
import providers from './providers.json';
import purchases from './purchases.json';
import refunds from './refunds.json';
import refusals from './refusals.json';
import reports from './reports.json';
import screens from './screens.json';
import sell from './sell.json';
import setAside from './setAside.json';
import settings from './settings.json';
import setup from './setup.json';
import sheets from './sheets.json';
import shell from './shell.json';
import shifts from './shifts.json';
import shipping from './shipping.json';
import staff from './staff.json';
import start from './start.json';
import status from './status.json';
import stock from './stock.json';
import sync from './sync.json';
import tax from './tax.json';
import tills from './tills.json';
import totals from './totals.json';
import tracking from './tracking.json';
import upload from './upload.json';
import verify from './verify.json';
import wards from './wards.json';

export const en = {
  api,
  backups,
  bank,
  billing,
  bulk,
  catalogue,
  channels,
  cod,
  columns,
  common,
  connections,
  counts,
  customerPage,
  customers,
  debts,
  documents,
  door,
  eInvoices,
  faults,
  fields,
  guide,
  halt,
  history,
  importing,
  kinds,
  lines,
  links,
  mail,
  methods,
  money,
  orders,
  palette,
  paste,
  pay,
  paymentStatus,
  priceLabels,
  priceLists,
  print,
  problems,
  products,
  providers,
  purchases,
  refunds,
  refusals,
  reports,
  screens,
  sell,
  setAside,
  settings,
  setup,
  sheets,
  shell,
  shifts,
  shipping,
  staff,
  start,
  status,
  stock,
  sync,
  tax,
  tills,
  totals,
  tracking,
  upload,
  verify,
  wards,
};
